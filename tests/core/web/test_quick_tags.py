import pytest
from django.template import Context, Engine, Template
from django.urls import NoReverseMatch
from django.utils import translation

DJANGOS_OWN = Engine(builtins=["django.templatetags.i18n", "django.templatetags.static"])
SOURCE = """
{% url "cataloguing:unit" pk %} {% url "portal:unit" text %} {% url "cataloguing:unit" pk=pk %}
{% url "cataloguing:unit" None as nowhere %}{% url "cataloguing:table" pk as table %}[{{ nowhere }}] {{ table }}
{% static "css/base.css" %} {% static text %} {% static "css/tree.css" as sheet %}{{ sheet }}
{% translate "Save" %} {% translate text %} {% translate "duplicate" context "shelfmark" %}
{% translate "Save"|add:text %} {% translate "Close" as close %}{{ close }}
"""


def test_they_give_what_djangos_own_give_in_each_language_and_for_each_value():
    ours, theirs = Template(SOURCE), DJANGOS_OWN.from_string(SOURCE)
    for language, pk, text in (("de", 7, "Save"), ("en", 918_273_645_000, "a&'{0}"), ("de", 0, "Close")):
        with translation.override(language):
            assert ours.render(Context({"pk": pk, "text": text})) == theirs.render(Context({"pk": pk, "text": text}))


def test_an_address_that_does_not_exist_is_still_an_error():
    with pytest.raises(NoReverseMatch):
        Template('{% url "cataloguing:unit" pk %}').render(Context({"pk": -1}))
