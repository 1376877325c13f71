"""Names that are typed or pasted into the table as text."""

import json

import pytest
from django.urls import reverse

from authority.models import Record
from authority.operations.relate_records import add_relation
from cataloguing.models import Unit
from cataloguing.store.units import reloaded
from core.accounts.rights import SYSTEM
from tests.makers import cited_by, link, make_record, make_unit

WRITER = "actors:Verfasser"


@pytest.fixture
def enter(archivist_client, collection):
    """Types into the cells of new units, and gives the answer with the records that each unit then links to."""

    def type_into(*texts, column=WRITER, answers=None):
        units, element = [make_unit(collection, "Brief") for _text in texts], column.partition(":")[0]
        sent = {"edits": json.dumps([[str(u.pk), column, "", text] for u, text in zip(units, texts, strict=True)])}
        if answers:
            sent["answers"] = json.dumps([[element, entry, str(answer)] for entry, answer in answers.items()])
        response = archivist_client.post(reverse("cataloguing:save_cells"), sent, headers={"HX-Request": "true"})
        return response, [[s["record"] for s in reloaded(unit).description.get(element, ())] for unit in units]

    return type_into


@pytest.fixture
def kubin(collection):
    record = make_record("Kubin, Alfred", dates="1877-1959", gnd_id="118567365")
    make_unit(collection, "Karte", actors=[link(record, "Adressat")])
    return record


def offered(response):
    return [[option["pk"] for option in question["known"]] for question in response.json()["questions"]]


def test_a_name_that_is_linked_here_is_that_record(enter, kubin):
    texts = ("Kubin, Alfred", "Kubin, Alfred (1877-1959)", "Alfred Kubin", "kubin, alfred", "Kubin, Alfred (1877–1959)")
    response, linked = enter(*texts)
    assert (linked, response.json()["newRecords"], Record.objects.count()) == ([[kubin.pk]] * 5, [], 1)


@pytest.mark.parametrize(
    ("name", "kind", "dates", "column"),
    [
        ("Meier, Hans", "person", "um 1900-1950", WRITER),
        ("Meier, Hans", "person", "19. Jahrhundert", WRITER),
        ("Piper; Müller & Co.", "body", None, WRITER),
        ("Insel", "body", None, WRITER),
        ("Halle (Saale)", "place", None, "places"),
        ("Der Tod (1921)", "work", None, "subjects"),
    ],
)
def test_a_heading_as_shown_is_that_record(enter, name, kind, dates, column):
    record = make_record(name, kind, dates=dates)
    assert enter(str(record), column=column)[1] == [[record.pk]]


@pytest.mark.parametrize("text", ["Kubin", "Kubin, A", "Kubin, A.", "Kubín, Alfred", "Kubin, Alfred (1901-1980)"])
def test_a_name_that_may_be_another_is_asked_about(enter, kubin, text):
    response, linked = enter(text, "Neu, Nora")
    assert (response.status_code, offered(response), linked) == (422, [[kubin.pk]], [[], []])
    assert Record.objects.count() == 1
    assert enter(text, answers={text: kubin.pk})[1] == [[kubin.pk]]


def test_namesakes_are_a_choice_and_a_twin_needs_asking_for(enter, kubin):
    other = make_record("Kubin, Alfred", dates="1700-1750")
    assert offered(enter("Kubin, Alfred")[0]) == [[kubin.pk, other.pk]]
    response, linked = enter("Kubin, Alfred", "Kubin, Alfred", answers={"Kubin, Alfred": "person"})
    assert linked == [response.json()["newRecords"]] * 2
    assert Record.objects.count() == 3


def test_a_namesake_from_elsewhere_or_without_the_number_is_asked_about(enter):
    known = make_record("Kubin, Alfred", dates="1877-1959")
    assert offered(enter("Kubin, Alfred", "Kubin, Alfred [GND 118567365]")[0]) == [[known.pk]] * 2


def test_a_name_that_may_be_cut_short_is_asked_about(enter):
    known = make_record("Windhauch, Agathe")
    assert offered(enter("Windhauch, Aga")[0]) == [[known.pk]]
    assert Record.objects.count() == 1


def test_a_new_name_is_reported_and_known_from_then_on(enter):
    make_record("Müllerschön, Anna")
    response, linked = enter("Müller, Anna")
    new = Record.objects.get(name="Müller, Anna")
    assert (linked, response.json()["newRecords"]) == ([[new.pk]], [new.pk])
    assert "Neuer Normdatensatz: Müller, Anna" in str(json.loads(response["HX-Trigger"]))
    assert enter("Müller, Anna")[1] == [[new.pk]]


def test_a_listed_resource_type_has_one_record(enter):
    first, second = (enter(text, column="resource_types")[1] for text in ("Brief", "brief"))
    assert first == second == [[Record.objects.get().pk]]


def test_what_another_institution_keeps_to_itself_is_not_found(enter, foreign_collection):
    secret = make_record("Geheim, Gerda", institution=foreign_collection.institution, is_publishable=False)
    response, _linked = enter(f"Anders, Anna [ID {secret.identifier}]", "Geheim, Gerda", f"[ID {secret.identifier}]")
    assert "Gerda" not in response.text
    assert enter("Geheim, Gerda", answers={"Geheim, Gerda": secret.pk})[1] not in ([[]], [[secret.pk]])


def test_a_rejected_term_leaves_a_question_that_leads_to_the_preferred_one(enter):
    theatre, rejected = make_record("Theater", "subject"), make_record("Bühnenkunst", "subject")
    add_relation(rejected, "see", theatre, by=SYSTEM)
    response, linked = enter("Bühnenkunst", column="subjects")
    assert (offered(response), linked) == ([[theatre.pk, rejected.pk]], [[]])
    assert enter("Bühnenkunst", column="subjects", answers={"Bühnenkunst": theatre.pk})[1] == [[theatre.pk]]


def test_a_work_from_the_gnd_brings_its_author(enter):
    make_record("Faust", "work", gnd_id="4128140-8", from_gnd={"authors": [{"text": "Goethe"}]})
    enter("Faust", column="works")
    assert cited_by(Unit.objects.get(title="Brief")) == [[("Goethe", "")]]
