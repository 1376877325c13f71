"""What uses a listed term follows when it is renamed."""

import pytest
from django.urls import reverse
from lxml import etree, html

from authority.store.records import reloaded as reloaded_record
from cataloguing.operations.add_letter import add_letter
from cataloguing.operations.add_units import add_collection
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet, Institution, Term
from core.operations.terms import add_term, change_term
from tests.makers import described, link, make_record, make_unit
from tests.targets import made, marc_records

NEW = "Briefpartner"


def listed(vocabulary, label):
    return Term.objects.get(vocabulary=vocabulary, label=label)


def form_of(client, unit):
    return html.fromstring(client.get(unit.get_absolute_url()).text).get_element_by_id("unit-form")


def sent_by(client, unit, **replaced):
    fields = {}
    for name, value in form_of(client, unit).form_values():
        fields.setdefault(name, []).append(replaced.get(value, value))
    return fields


@pytest.fixture
def kubin(db):
    return make_record("Kubin, Alfred")


@pytest.fixture
def letter(collection, kubin):
    dates = [{"text": "1921", "kind": "Poststempel"}]
    return make_unit(collection, "Brief", actors=[link(kubin, "Adressat")], dates=dates)


@pytest.mark.parametrize(
    ("vocabulary", "label", "said"),
    [
        ("roles", "Adressat", "Verwendung: 2 Einheiten."),
        ("date_kinds", "Poststempel", "Verwendung: 1 Einheit."),
        ("place_roles", "Geburtsort", "Verwendung: 1 Normdatensatz."),
        ("roles", "Verfasser", "nirgends verwendet"),
    ],
)
def test_the_form_says_how_often_a_term_is_used(client, make_user, collection, letter, vocabulary, label, said):
    born = make_record("Muster, Erna", elements={"places": [{"text": "Linz", "kind": "Geburtsort"}]})
    make_unit(collection, "Karte", actors=[link(born, "Adressatin")])
    client.force_login(make_user("administrator"))
    assert said in client.get(reverse("core:term", args=[vocabulary, listed(vocabulary, label).pk])).text


def test_a_form_with_roles_shows_the_new_name(archivist_client, collection, kubin):
    unit = make_unit(collection, "Gedicht", actors=[link(kubin, "Verfasser")])
    change_term(listed("roles", "Verfasser"), by=SYSTEM, label="Textautor")
    assert form_of(archivist_client, unit).xpath(".//*[@data-chips]//*[@data-text]/text()") == ["Textautor"]


def test_a_supplied_role_keeps_its_uses_its_meaning_and_its_codes(archivist_client, collection, kubin, letter):
    change_term(listed("roles", "Adressat"), by=SYSTEM, label=NEW)
    typed = make_unit(collection, "Getippt", actors=[link(kubin, "Verfasser")])
    assert (
        archivist_client.post(typed.get_absolute_url(), sent_by(archivist_client, typed, Verfasser=NEW)).status_code
        < 400
    )
    by_form = add_letter(collection, {"addressees": [{"record": kubin.pk}]}, by=SYSTEM)
    for unit in (letter, typed, by_form):
        unit.refresh_from_db()
        assert unit.description["actors"][0]["roles"] == ["Adressat"]
        assert form_of(archivist_client, unit).xpath(".//*[@id='element-addressees']//*[@value='Kubin, Alfred']")

    uses = html.fromstring(archivist_client.get(kubin.get_absolute_url()).text).get_element_by_id("units")
    assert (uses.text_content().count(NEW), "Adressat" in uses.text_content()) == (4, False)
    hits = archivist_client.get(reverse("cataloguing:search"), {"record": kubin.pk, "role": "adressat"})
    assert len(hits.context["rows"]) == 3
    assert [record["700"]["4"] for record in marc_records(made("marc", collection))[1:]] == ["rcp"] * 3
    assert (
        etree.fromstring(made("kalliope", collection)).xpath("//*[local-name()='persname']/@role") == ["Adressat"] * 3
    )


def test_a_form_shows_the_new_name_and_saving_it_changes_nothing(archivist_client, letter):
    change_term(listed("roles", "Adressat"), by=SYSTEM, label=NEW)
    change_term(listed("date_kinds", "Poststempel"), by=SYSTEM, label="Stempel")
    fields = sent_by(archivist_client, letter)
    assert ["Stempel"] in fields.values()
    assert archivist_client.post(letter.get_absolute_url(), fields).status_code < 400
    assert reloaded(letter).description == letter.description
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert "Poststempel" in dict(form_of(archivist_client, letter).form_values()).values()


def test_an_own_term_is_rewritten_in_all_institutions_and_undone(collection, kubin, make_user):
    elsewhere, by = Institution.objects.create(isil="DE-MUS-000002", name="Anderes Archiv"), make_user("administrator")
    foreign_collection = add_collection(elsewhere, described("Anderer Nachlass"), by=SYSTEM)
    role = add_term("roles", by=SYSTEM, label="Gutachter", code="rev")
    units = [
        make_unit(parent, "Gutachten", actors=[link(kubin, "Verfasser", spelling)])
        for parent, spelling in ((collection, "Gutachter"), (foreign_collection, "Gutachterin"))
    ]
    change_term(role, by=by, label="Referent")
    assert [reloaded(unit).description["actors"] for unit in units] == [[link(kubin, "Verfasser", "Referent")]] * 2
    assert kubin.links.filter(role="referent").count() == 2
    assert marc_records(made("marc", collection))[1]["100"].get_subfields("4") == ["aut", "rev"]
    undo(ChangeSet.objects.first(), by=by)
    assert [reloaded(unit).description for unit in units] == [unit.description for unit in units]
    assert listed("roles", "Gutachter") == role


def test_authority_records_follow_too(db):
    role = add_term("place_roles", by=SYSTEM, label="Kurort")
    record = make_record("Muster, Erna", elements={"places": [{"text": "Meran", "kind": "Kurort"}]})
    change_term(role, by=SYSTEM, label="Erholungsort")
    assert reloaded_record(record).description["places"] == [{"text": "Meran", "kind": "Erholungsort"}]


@pytest.mark.parametrize("label", ["verfasser", "Autorin", "Adressat", NEW])
def test_a_term_cannot_take_on_the_name_of_another(db, label):
    change_term(listed("roles", "Adressat"), by=SYSTEM, label=NEW)
    with pytest.raises(Refused, match="bereits"):
        change_term(listed("roles", "Absender"), by=SYSTEM, label=label)
