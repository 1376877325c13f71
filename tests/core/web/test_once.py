from django.template import engines
from django.utils import translation


def test_a_block_that_is_drawn_once_follows_the_language_and_keeps_nothing_of_a_page():
    page = engines["django"].from_string('{{ name }}:{% once %}{% translate "Close" %}{{ name }}{% endonce %}')
    drawn = []
    for language, name in (("de", "A"), ("en", "B"), ("de", "C")):
        with translation.override(language):
            drawn.append(page.render({"name": name}))
    assert drawn == ["A:Schließen", "B:Close", "C:Schließen"]
