import json

import pytest
from lxml import html

from authority.operations.merge_records import merge_records
from authority.operations.relate_records import add_relation
from authority.relations.roles import Roles
from core.accounts.rights import SYSTEM
from tests.makers import link, make_record, make_unit
from tests.portal.catalogue.pages import address_of, hits, texts

NAMES, INDEX, THESAURUS = "/katalog/namen/", "/katalog/register/", "/katalog/thesaurus/"


def names(page):
    return texts(page, ".//a[@class='name']")


@pytest.fixture
def records(institution):
    elements = {"history": "Botanikerin in Thun", "variant_names": "Baehler-Roth, Leni"}
    return [
        make_record("Bähler, Helene", dates="1880-1950", elements=elements),
        make_record("Abteilung für Meteorologie und Lufthygiene", "body", dates="1960-1990"),
        make_record("Zumstein, Urs"),
    ]


def test_requirement_11_names_whatever_their_diacritics_and_punctuation(visit, records):
    for typed in ("bahler helene", "BAEHLER; helene"):
        assert names(visit(NAMES, q=typed)) == ["Bähler, Helene (1880-1950)"]


def test_requirement_12_names_in_any_word_order(visit, records):
    assert names(visit(NAMES, q="lufthygiene abteilung")) == [str(records[1])]


def test_requirement_15_names_by_what_they_contain(visit, records):
    assert names(visit(NAMES, q="hygien")) == [str(records[1])]
    assert "auch: Baehler-Roth, Leni" in visit(NAMES, q="roth").text_content()


def test_requirement_13_public_fields_and_dates_by_range(visit, records):
    history = [{"text": "Förster"}, {"text": "Botanikerin", "internal": True}]
    make_record("Meier", elements={"history": history, "maintenance_notes": "Botanikerin"})
    for field in ("history", "all"):
        assert names(visit(NAMES, q="botanik", feld=field)) == [str(records[0])]
        assert names(visit(NAMES, q="forster", feld=field)) == ["Meier"]
    assert names(visit(NAMES, q="botanik", feld="maintenance_notes")) == []
    assert names(visit(NAMES, zeit="1955-1965")) == [str(records[1])]


def test_a_visitor_has_none_of_the_editors_filters(visit, records):
    hidden = make_record("Geheim, Erna", is_publishable=False)
    page = visit(NAMES, stand="unpublishable", folge="changed")
    assert names(page) == [str(records[1]), str(records[0]), str(records[2])]
    assert page.xpath(".//form[contains(@class, 'query-names')]//*/@name") == ["q", "feld", "art", "zeit"]
    assert not {"status", "maintenance_notes"} & set(page.xpath(".//select[@name='feld']/option/@value"))
    assert names(visit(NAMES, q=hidden.identifier)) == []
    assert names(visit(NAMES, q=records[2].identifier)) == [str(records[2])]


def test_requirement_14_the_thesaurus_is_browsed_and_searched_as_a_tree(client, visit, institution):
    bern = make_record("Bern", "place", parent=make_record("Schweiz", "place"))
    make_record("Marktgasse", "place", parent=bern)
    top = visit(THESAURUS)
    assert texts(top, ".//ul[@class='outline']//a") == ["Schweiz"]
    assert "Bern" in client.get(top.xpath(".//@data-branch")[0]).text
    (way,) = visit(NAMES, q="markt").xpath(".//td//a[contains(@href, 'thesaurus')]")
    assert way.text == "Schweiz › Bern › Marktgasse"
    assert texts(visit(way.get("href")), ".//ul[@class='outline']//a") == ["Schweiz", "Bern", "Marktgasse"]


def test_requirement_17_a_list_counts_units_and_combines_records(visit, letters):
    page = visit(NAMES, art="person")
    counts = page.xpath(".//td[@class='number']/a")
    assert [(a.text, len(hits(visit(a.get("href"))))) for a in counts] == [("1", 1), ("4", 4), ("4", 4)]
    assert len(hits(visit("/katalog/suche/", mit=page.xpath(".//input[@name='mit']/@value")[1:]))) == 3


def test_requirement_18_a_list_shows_references_but_no_relations(visit, records):
    add_relation(records[0], "spouse", records[2], by=SYSTEM)
    add_relation(records[0], min(Roles().reference_codes()), records[1], by=SYSTEM)
    text = texts(visit(NAMES, q="helene"), ".//tbody")[0]
    assert ("Lufthygiene" in text, "Zumstein" in text) == (True, False)


def test_requirement_3_a_page_keeps_references_and_relations_apart(visit, records):
    add_relation(records[0], "spouse", records[2], by=SYSTEM)
    add_relation(records[0], min(Roles().reference_codes()), records[1], by=SYSTEM)
    page = visit(address_of(records[0]))
    assert [texts(page, f".//*[@id='{part}']//a") for part in ("beziehungen", "verweise")] == [
        ["Zumstein, Urs"],
        [str(records[1])],
    ]


def test_requirement_19_the_index_opens_one_entry_before_the_word(visit, records):
    assert names(visit(INDEX, ab="c")) == [str(records[0]), "Zumstein, Urs"]
    assert "Baehler-Roth, Leni siehe Bähler" in texts(visit(INDEX), ".//tbody")[0]


def test_requirement_20_a_record_has_a_page_with_its_description(visit, records):
    shown = texts(visit(address_of(records[0])), ".//h1 | .//div[contains(@class, 'prose')]")
    assert shown == ["Bähler, Helene 1880-1950", "Botanikerin in Thun", "Baehler-Roth, Leni"]


def test_requirement_21_relations_show_with_role_and_note_on_both_sides(visit, records):
    add_relation(records[0], "parent", records[2], note="laut Taufbuch", by=SYSTEM)
    for record, is_inverse in ((records[0], False), (records[2], True)):
        (shown,) = texts(visit(address_of(record)), ".//*[@id='beziehungen']/dl")
        assert shown.startswith(Roles().side("parent", is_inverse).label)
        assert shown.endswith("laut Taufbuch")


def test_requirement_22_its_units_in_all_and_by_role_with_counts(visit, letters):
    links = visit(address_of(letters.kubin)).xpath(".//*[@id='rollen']//a")
    assert [(a[1].text, len(hits(visit(a.get("href"))))) for a in links] == [("4", 4), ("2", 2), ("1", 1), ("1", 1)]


def test_requirement_26_an_actor_shows_its_objects_with_the_role(visit, records):
    role = next(side for side in Roles().sides.values() if "architect" in side.code)
    add_relation(records[2], role.code, make_record("Kornhaus", "object"), is_inverse=role.is_inverse, by=SYSTEM)
    assert texts(visit(address_of(records[2])), ".//*[@id='beziehungen']/dl/*") == [role.label, "Kornhaus"]


def test_a_gnd_number_and_a_merged_records_address_lead_to_the_page(client, letters):
    twin = make_record("Kubin, A.")
    merge_records(twin, into=letters.kubin, by=SYSTEM)
    for address in (address_of(twin), "/katalog/gnd/118567365/"):
        assert client.get(address)["Location"] == address_of(letters.kubin)


def test_l3_a_hidden_person_has_no_hit_entry_suggestion_or_page(client, visit, collection):
    hidden = make_record("Geheim, Gerd", is_publishable=False, gnd_id="118567365")
    make_record("Geheimrat, Otto")
    make_unit(collection, "Brief", actors=[link(hidden, "Verfasser")])
    assert names(visit(NAMES, q="geheim")) == names(visit(INDEX, ab="geheim")) == ["Geheimrat, Otto"]
    assert [one["name"] for one in client.get(f"{NAMES}vorschlaege/?q=geh").json()["names"]] == ["Geheimrat, Otto"]
    for address in (address_of(hidden), "/katalog/gnd/118567365/"):
        assert client.get(address).status_code == 404


@pytest.mark.parametrize("address", [NAMES, INDEX, THESAURUS, f"{NAMES}vorschlaege/", "/katalog/karte/"])
def test_odd_parameters_give_a_page(client, records, address):
    for value in ("<b>~\x01²", "9" * 30, "a " * 900):
        for name in ("q", "feld", "art", "zeit", "ab", "stelle", "seite", "datiert", "gruppe", "dazu"):
            response = client.get(address, {name: value})
            assert (response.status_code, "<b>" in response.text) == (200, False)


def test_the_words_that_the_gnd_and_marc_bring_are_shown_in_english(client, visit, institution):
    elements = {
        "places": [{"text": "Leitmeritz", "kind": "Geburtsort"}, {"text": "Zwickledt", "kind": "Schloss"}],
        "variant_names": [{"text": "Cirrus, O.", "kind": "Pseudonym"}, {"text": "A. K.", "kind": "Abkürzung"}],
        "existence": [{"text": "1900-1950", "kind": "Wirkungsdaten"}],
    }
    address = f"/katalog/normdatensatz/{make_record('Muster, Erna', elements=elements).identifier}/"
    assert all(word in visit(address).text_content() for word in ("Geburtsort", "Abkürzung", "Wirkungsdaten"))
    client.cookies["django_language"] = "en"
    shown = visit(address).text_content()
    assert all(word in shown for word in ("Place of birth", "Schloss", "Abbreviation", "Dates of activity"))


@pytest.mark.parametrize(
    ("existence", "life"),
    [
        ([{"text": "10.4.1877-1959"}], ("1877-04-10", "1959")),
        ([{"text": "1950-"}], ("1950", None)),
        ([{"text": "† 2005"}], (None, "2005")),
        ([{"text": "1950er"}], (None, None)),
        ([{"text": "1990-2005", "kind": "Wirkungsdaten"}], (None, None)),
    ],
)
def test_search_engines_are_told_only_of_a_real_birth_and_death(client, institution, existence, life):
    record = make_record("Muster, Erna", elements={"existence": existence})
    page = html.fromstring(client.get(f"/katalog/normdatensatz/{record.identifier}/").text)
    data = json.loads(page.findtext(".//script[@type='application/ld+json']"))
    assert (data.get("birthDate"), data.get("deathDate")) == life
