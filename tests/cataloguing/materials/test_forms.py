"""The form that a unit gets by its material."""

import pytest
from django.urls import reverse
from hypothesis import given
from hypothesis import strategies as st

from authority.models import Record
from cataloguing.editor.lookups import FormLookups
from cataloguing.materials.choosing import Materials
from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import MATERIALS, NEW_DOCUMENTS
from cataloguing.materials.sub_elements import SUB_ELEMENTS, Split
from cataloguing.models import Unit
from cataloguing.operations.add_letter import add_letter, resource_type
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import SYSTEM
from core.models import ChangeSet
from core.vocabularies.lists import terms_of
from tests.forms import PageForm
from tests.makers import described, flag_records, link, make_record, make_unit

pytestmark = pytest.mark.database


def of_types(*labels):
    return [{"record": resource_type(label, by=SYSTEM).pk} for label in labels]


def shown_in(page):
    return [section.element.name for section in page.context["form"].sections if not section.is_folded]


@pytest.mark.parametrize("material", MATERIALS.values(), ids=MATERIALS)
def test_each_row_is_full_and_names_elements(material):
    assert {sum(row.values()) for row in material.rows} == {12}
    assert material.layout.keys() <= FORM_ELEMENTS.keys()


def test_the_menu_presets_listed_resource_types(db):
    assert NEW_DOCUMENTS.keys() <= {term.label for term in terms_of("resource_types")}


@pytest.mark.parametrize(
    ("level", "types", "role", "expected"),
    [
        ("item", ["Postkarte"], "", "letter"),
        ("item", [], "Adressatin", "letter"),
        ("item", ["Vertrag"], "Adressat", "personal_document"),
        ("item", ["Plakat"], "", "document"),
        ("item", ["Abschrift", "Brief"], "", "letter"),
        ("item", ["FILM"], "", "recording"),
        ("file", ["Brief", "Telegramm"], "", "letter"),
        ("file", ["Brief", "Fotografie"], "", "bundle"),
        ("file", [], "Verfasser", "bundle"),
        ("fonds", ["Brief"], "", "collection"),
        ("class", ["Brief"], "", "heading"),
    ],
)
def test_form_and_tree_agree_on_the_material(collection, level, types, role, expected):
    actors = [link(make_record("Muster, Max"), role)] if role else []
    unit = make_unit(collection, "X", level, resource_types=of_types(*types), actors=actors)
    materials = Materials(unit.institution_id)
    assert FormLookups(None, unit.institution_id).kind_of(level, unit.description).material.name == expected
    assert materials.of_units([unit])[unit.pk].name == expected


def test_the_layout_comes_first_and_a_filled_element_always_shows(archivist_client, collection):
    photograph = make_unit(collection, "Am See", resource_types=of_types("Fotografie"), binding="Karton")
    page = archivist_client.get(photograph.get_absolute_url())
    assert shown_in(page) == [*MATERIALS["photograph"].layout, "binding"]
    folded = {element.name for element in page.context["form"].folded_elements()}
    assert ({"actors", "closure", "containers"} <= folded, "writers" in folded) == (True, False)


_LINKS = st.fixed_dictionaries(
    {"record": st.integers(1, 3)},
    optional={"roles": st.lists(st.sampled_from(["Verfasser", "Autorin", "Adressat", "Zeichner"]), min_size=1)},
)


@given(st.lists(_LINKS), st.sets(st.sampled_from(list(SUB_ELEMENTS))))
def test_splitting_and_joining_changes_nothing(actors, names):
    split, stored = Split(names), {"actors": actors}
    assert split.joined({"actors": []} | split.shown(stored), stored) == stored


@pytest.fixture
def letter(collection):
    names = ("Kubin, Alfred", "Piper, Reinhard", "Dritte, Dora")
    kubin, piper, dora = map(make_record, names)
    actors = [link(piper, "Adressat"), link(dora, "Erwähnte Person"), link(kubin, "Verfasser", "Zeichner")]
    boxes = [{"text": "7", "kind": "Blatt"}, {"text": "2", "kind": "Kasten"}]
    return add_letter(collection, described(actors=actors, containers=boxes, extent="1 Bl."), by=SYSTEM)


def test_a_letter_that_is_saved_untouched_stays_as_it_is(archivist_client, letter):
    url, before = letter.get_absolute_url(), ChangeSet.objects.count()
    assert PageForm(archivist_client.get(url)).send(archivist_client, url).status_code == 302
    assert ChangeSet.objects.count() == before


def test_a_field_for_one_role_changes_only_its_own_links(archivist_client, letter):
    url, other = letter.get_absolute_url(), make_record("Hesse, Hermann")
    form = PageForm(archivist_client.get(url)).type("addressees", other.pk, "record")
    assert (form.typed("box"), form.typed("containers"), len(form.rows("actors"))) == ("2", "7", 1)
    form.type("folder", "14").send(archivist_client, url)
    after = Unit.objects.get(pk=letter.pk)
    assert after.description["actors"] == [link(other, "Adressat"), *letter.description["actors"][1:]]
    assert after.description["containers"] == [*letter.description["containers"], {"text": "14", "kind": "Mappe"}]
    assert after.title == "Brief von Alfred Kubin an Hermann Hesse"


def test_two_archivists_change_different_roles_without_a_clash(archivist_client, letter):
    url, (one, other) = letter.get_absolute_url(), map(make_record, ("Eins, Emma", "Zwei, Zita"))
    first, second = (PageForm(archivist_client.get(url)) for _ in range(2))
    first.type("writers", one.pk, "record").send(archivist_client, url)
    assert second.type("addressees", other.pk, "record").send(archivist_client, url).status_code == 302
    assert Unit.objects.get(pk=letter.pk).title == "Brief von Emma Eins an Zita Zwei"


def test_a_form_is_saved_rightly_after_a_colleague_has_changed_the_material(archivist_client, letter):
    url, other = letter.get_absolute_url(), make_record("Hesse, Hermann")
    form = PageForm(archivist_client.get(url)).type("addressees", other.pk, "record", row=1)
    edit_unit(letter, {"resource_types": of_types("Vertrag")}, by=SYSTEM)
    assert form.send(archivist_client, url).status_code == 302
    actors = Unit.objects.get(pk=letter.pk).description["actors"]
    assert actors == [*letter.description["actors"], link(other, "Adressat")]


def test_a_refusal_stands_at_the_field_that_it_is_about(archivist_client, letter):
    url, placeholder = letter.get_absolute_url(), make_record("Diverse")
    flag_records([placeholder.pk], {"is_linkable": False}, by=SYSTEM)
    form = PageForm(archivist_client.get(url)).type("writers", placeholder.pk, "record", row=1)
    (problem,) = form.send(archivist_client, url).context["form"].problems
    assert (problem.element, problem.index, problem.message.split(":")[0]) == ("writers", 1, "Verfasser")


@pytest.mark.parametrize(("own_types", "level", "types"), [([], "file", ["Postkarte"]), (["Telegramm"], "file", None)])
def test_the_extent_leads_what_nobody_has_chosen(archivist_client, letter, own_types, level, types):
    if own_types:
        edit_unit(letter, {"resource_types": of_types(*own_types)}, by=SYSTEM)
    url = letter.get_absolute_url()
    PageForm(archivist_client.get(url)).type("extent", "3 Postkarten").send(archivist_client, url)
    after = Unit.objects.get(pk=letter.pk)
    assert (after.level, after.description["resource_types"]) == (level, of_types(*types or own_types))


def test_a_letter_without_a_title_gets_none_unasked(archivist_client, collection):
    unit = make_unit(collection, "", shelfmark="X", resource_types=of_types("Brief"))
    url = unit.get_absolute_url()
    PageForm(archivist_client.get(url)).type("dates", "1921").send(archivist_client, url)
    assert (Unit.objects.get(pk=unit.pk).title, Unit.objects.get(pk=unit.pk).date_text) == ("", "1921")


def test_a_new_document_shows_its_type_and_the_next_one_has_the_same_form(archivist_client, collection):
    url = reverse("cataloguing:new_unit", args=[collection.pk], query={"stufe": "item", "art": "Fotografie"})
    page, photographer = archivist_client.get(url), make_record("Linse, Lotte")
    assert ('placeholder="Fotografie"' in page.text, Record.objects.filter(kind="genre").count()) == (True, 0)
    form = PageForm(page).type("title", "Am See").type("photographers", photographer.pk, "record")
    following = archivist_client.get(form.send(archivist_client, url, next=1, pin="photographers").url)
    saved = Unit.objects.get(title="Am See").description
    assert (saved["resource_types"], saved["actors"]) == (of_types("Fotografie"), [link(photographer, "Fotograf")])
    assert shown_in(following) == list(MATERIALS["photograph"].layout)
    assert PageForm(following).typed("photographers", "record") == str(photographer.pk)


def test_a_made_up_type_in_the_address_makes_no_record(archivist_client, collection):
    url = reverse("cataloguing:new_unit", args=[collection.pk], query={"stufe": "item", "art": "Unsinn"})
    PageForm(archivist_client.get(url)).type("title", "X").send(archivist_client, url)
    assert "resource_types" not in Unit.objects.get(title="X").description


def test_the_duplicate_of_a_letter_is_a_letter(archivist_client, letter):
    query = {"stufe": "item", "nach": letter.pk, "kopie": 1}
    page = archivist_client.get(reverse("cataloguing:new_unit", args=[letter.parent_id], query=query))
    form = PageForm(page).type("addressees", make_record("Hesse, Hermann").pk, "record")
    form.send(archivist_client, page.context["action"])
    assert Unit.objects.latest("pk").title == "Brief von Alfred Kubin an Hermann Hesse"
