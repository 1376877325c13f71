import pytest
from django.urls import reverse
from pytest_django.asserts import assertContains

from authority.operations.merge_records import merge_records
from cataloguing.models import Unit
from cataloguing.operations.keep_preferences import keep_template
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from tests.forms import PageForm
from tests.makers import link, make_record, make_unit, titles_in

pytestmark = pytest.mark.database


def url(name, unit, query=""):
    return reverse(f"cataloguing:{name}", args=[unit.pk]) + query


def test_save_and_next_opens_the_sibling_with_what_is_pinned(archivist_client, collection):
    first = make_unit(collection, "Erste", "file", shelfmark="NL 1/1")
    make_unit(collection, "Letzte", "file")
    address = url("new_unit", collection, f"?stufe=file&nach={first.pk}")
    form = PageForm(archivist_client.get(address)).type("title", "Zweite").type("languages", "Deutsch")
    response = form.type("extent", "1 Bl.").send(archivist_client, address, next="1", pin=["languages"])
    following = PageForm(archivist_client.get(response.url))
    assert [following.typed(name) for name in ("shelfmark", "languages", "extent")] == ["NL 1/3", "Deutsch", ""]
    following.type("title", "Dritte").send(archivist_client, response.url)
    assert titles_in(collection) == ["Erste", "Zweite", "Dritte", "Letzte"]
    assert Unit.objects.get(title="Dritte").description["languages"] == [{"text": "Deutsch", "code": "ger"}]


def test_the_unit_after_an_internal_one_starts_internal(archivist_client, collection):
    form = PageForm(archivist_client.get(url("new_unit", collection))).type("title", "Geheim")
    response = form.send(archivist_client, url("new_unit", collection), audience="internal", next=1, pin="title")
    assert PageForm(archivist_client.get(response.url)).data["audience"] == "internal"


def test_a_duplicate_has_its_own_shelfmark_and_stays_as_internal(archivist_client, collection):
    notes = [{"text": "<p>geheim</p>", "internal": True}]
    original = make_unit(collection, "Heft", audience="internal", shelfmark="NL 1/7", notes=notes, identifiers="Inv. 3")
    address = url("new_unit", collection, f"?stufe=item&nach={original.pk}&kopie=1")
    PageForm(archivist_client.get(address)).send(archivist_client, address)
    copy = Unit.objects.latest("pk")
    assert copy.description == {"title": [{"text": "Heft"}], "shelfmark": [{"text": "NL 1/8"}], "notes": notes}
    assert copy.audience == "internal"


def test_a_template_is_kept_used_and_dropped(archivist_client, collection):
    model = make_unit(collection, "Foto", technique="Abzug", dimensions="9 x 13 cm")
    archivist_client.post(url("unit_templates", model), {"name": "Foto", "elements": ["technique"]})
    (template,) = archivist_client.get(model.get_absolute_url()).context["templates"]
    form = PageForm(archivist_client.get(url("new_unit", collection, f"?vorlage={template.pk}")))
    assert (form.typed("technique"), form.rows("dimensions"), form.data["level"]) == ("Abzug", [], "item")
    assert not archivist_client.post(url("unit_templates", model), {"drop": template.pk}).context["templates"]


def test_a_template_follows_a_merged_record(archivist, archivist_client, collection):
    erna, twin = make_record("Muster, Erna"), make_record("Muster, E.")
    model = make_unit(collection, "Foto", actors=[link(twin, "Fotograf")])
    template = keep_template("Foto", model, ["actors"], by=archivist)
    merge_records(twin, into=erna, by=SYSTEM)
    form = PageForm(archivist_client.get(url("new_unit", collection, f"?vorlage={template.pk}")))
    assert form.typed("actors", "record") == str(erna.pk)


def test_several_units_are_one_change_set(archivist_client, collection):
    before = ChangeSet.objects.count()
    archivist_client.post(url("add_several", collection), {"count": 3, "level": "item", "title": "Heft #", "first": 9})
    added = Unit.objects.all().filter(parent=collection).in_order()
    assert [(u.title, u.shelfmark) for u in added] == [(f"Heft {n + 8}", f"NL 1/{n}") for n in (1, 2, 3)]
    assert ChangeSet.objects.count() == before + 1


def test_too_many_at_once_are_refused(archivist_client, collection):
    response = archivist_client.post(url("add_several", collection), {"count": 1001, "level": "item", "first": 1})
    assertContains(response, "1000", status_code=422)
    assert not titles_in(collection)


def test_what_a_trainee_adds_is_internal(client, make_user, collection):
    client.force_login(make_user("trainee"))
    form = PageForm(client.get(url("new_unit", collection))).type("title", "Neu")
    assert form.send(client, url("new_unit", collection), audience="external").status_code == 422
    form.send(client, url("new_unit", collection))
    assert Unit.objects.get(title="Neu").audience == "internal"


@pytest.mark.parametrize("query", ["?stufe=x&nach=x&vorlage=²", f"?nach={'9' * 30}&kopie=1"])
def test_odd_parameters_give_an_empty_form(archivist_client, collection, query):
    assert PageForm(archivist_client.get(url("new_unit", collection, query))).typed("title") == ""


@pytest.mark.parametrize(("typed", "shown"), [("NL 1/1", "NL 1/2"), ("NL 1/7", "NL 1/7")])
def test_a_restored_draft_proposes_no_shelfmark_that_is_taken_by_now(archivist_client, collection, typed, shown):
    address = url("new_letter", collection)
    form = PageForm(archivist_client.get(address)).type("dates", "1921").type("shelfmark", typed)
    make_unit(collection, "Dazwischen", shelfmark="NL 1/1")
    restored = PageForm(form.send(archivist_client, address, restore="1"))
    assert restored.typed("shelfmark") == shown
    make_unit(collection, "Noch einer", shelfmark="NL 1/2")
    restored.send(archivist_client, address)
    assert Unit.objects.get(date_text="1921").shelfmark == shown.replace("/2", "/3")
