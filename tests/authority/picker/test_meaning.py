"""What Enter takes in the picker: a known record, a new one, or nothing until the user has chosen."""

import pytest
from django.urls import reverse

from authority.models import Record
from authority.operations.relate_records import add_relation
from authority.picker.fit import Fit, fit_of
from authority.resolving.written import split_dates
from core.accounts.rights import SYSTEM
from tests.gnd import load, number, person
from tests.makers import make_record

pytestmark = pytest.mark.database

ACTORS = "person,family,body"
NEW, CHOICE = "a new record", "the user's choice"


@pytest.fixture
def ask(archivist_client):
    def ask(text, kinds=ACTORS, name="picker"):
        return archivist_client.get(reverse(f"authority:{name}"), {"q": text, "kinds": kinds}).json()

    return ask


@pytest.fixture
def enter(ask):
    def enter(text, kinds=ACTORS):
        reply = ask(text, kinds)
        selected = [o["heading"] for o in reply["options"] if o["close"]] + [NEW for o in reply["new"] if o["close"]]
        (taken,) = selected or [CHOICE]
        return taken

    return enter


@pytest.fixture
def pick(archivist_client):
    return lambda kinds=ACTORS, **sent: archivist_client.post(reverse("authority:pick"), {"kinds": kinds} | sent).json()


@pytest.mark.parametrize(
    ("typed", "known", "kind", "fit"),
    [
        ("Müller, Anna", "Müller, Annabella", "person", Fit.DOUBTFUL),
        ("Müller, Eva", "Müller, Evamaria", "person", Fit.DOUBTFUL),
        ("Anna Müller", "Müller, Annabella", "person", Fit.NONE),
        ("Meier, Hans", "Meierhofer, Hans", "person", Fit.NONE),
        ("van Dyk, Jan", "van Dyk, Janine", "person", Fit.DOUBTFUL),
        ("Heinrich II", "Heinrich III., Kaiser", "person", Fit.DOUBTFUL),
        ("Bern", "Bernau", "place", Fit.DOUBTFUL),
        ("Theater", "Absurdes Theater", "subject", Fit.NONE),
        ("Lissab", "Lissabon", "place", Fit.DOUBTFUL),
        ("Kubin, Alf", "Kubin, Alfred", "person", Fit.DOUBTFUL),
        ("Alfred Kub", "Kubin, Alfred", "person", Fit.DOUBTFUL),
        ("Ulm", "Ulmen", "place", Fit.DOUBTFUL),
        ("Frankfurt", "Frankfurt am Main", "place", Fit.DOUBTFUL),
        ("Platon", "Platonow, Andrej", "person", Fit.DOUBTFUL),
        ("SPD", "SPDler-Bund", "body", Fit.DOUBTFUL),
        ("Müller, Anna", "Müller, Anna Maria", "person", Fit.DOUBTFUL),
        ("Müller, A.", "Müller, Anna", "person", Fit.DOUBTFUL),
        ("Möller, Hans", "Moller, Hans", "person", Fit.DOUBTFUL),
        ("Thomas, Hans", "Hans, Thomas", "person", Fit.DOUBTFUL),
        ("Meier, H", "Meierhofer, Hans", "person", Fit.DOUBTFUL),
        ("meier, hans", "Meierhofer, Hans", "person", Fit.DOUBTFUL),
        ("[Dresden]", "Dresden", "place", Fit.DOUBTFUL),
        ("Kubin, Alfred (1877-1959)", "Kubin, Alfred", "person", Fit.DOUBTFUL),
        ("zwi", "Zwickledt", "place", Fit.ABBREVIATED),
        ("Zw", "Zwickledt", "place", Fit.ABBREVIATED),
        ("kub alf", "Kubin, Alfred", "person", Fit.ABBREVIATED),
        ("Kub", "Kubin, Alfred", "person", Fit.ABBREVIATED),
        ("Kubin", "Kubin, Alfred", "person", Fit.ABBREVIATED),
        ("Kubin, A", "Kubin, Alfred", "person", Fit.ABBREVIATED),
        ("Brauer, H", "Hedwig Brauer", "person", Fit.ABBREVIATED),
        ("Hedwig Br", "Hedwig Brauer", "person", Fit.ABBREVIATED),
        ("Hedwig B", "Brauer, Hedwig", "person", Fit.ABBREVIATED),
        ("Anna Wu", "Wulf, Anna", "person", Fit.DOUBTFUL),
        ("Karl V", "Valentin, Karl", "person", Fit.DOUBTFUL),
        ("Bülow, Hans", "Bülow, Hans von", "person", Fit.OTHER_FORM),
        ("Anna Müller", "Müller, Anna", "person", Fit.SAME),
        ("mueller anna", "Müller, Anna", "person", Fit.SAME),
        ("北京", "北京市", "place", Fit.DOUBTFUL),
    ],
)
def test_how_a_known_name_fits_the_typed_one(typed, known, kind, fit):
    assert fit_of(split_dates(typed), known, kind) is fit


def test_a_name_typed_in_full_is_not_taken_for_a_longer_one_even_if_that_was_just_used(enter, pick):
    for name in ("Müller, Annabella", "Meierhofer, Hans"):
        pick(pk=make_record(name).pk)
    pick("place", pk=make_record("Bernau", "place").pk)
    assert [enter("Müller, Anna"), enter("Meier, Hans"), enter("Bern", "place")] == [CHOICE, NEW, CHOICE]
    assert [enter("mül"), enter("Meierhofer"), enter("ber", "place")] == [
        "Müller, Annabella",
        "Meierhofer, Hans",
        "Bernau",
    ]


def test_among_namesakes_the_user_chooses(enter, pick):
    older, _younger = (make_record("Meier, Anna", dates=dates) for dates in ("1801-1870", "1900-1980"))
    typed = ["Meier, Anna", "mei", "Meier, Anna (1900-1980)", "Meier, Anna (1700-1750)"]
    assert list(map(enter, typed)) == [CHOICE, CHOICE, "Meier, Anna (1900-1980)", NEW]
    pick(pk=older.pk)
    assert (enter("Meier, Anna"), enter("mei")) == (CHOICE, str(older))


def test_a_known_name_is_found_behind_any_number_of_longer_ones(enter, pick):
    make_record("Müller, Anna")
    for letter in "bcdefghikl":
        pick(pk=make_record(f"Müller, Anna{letter}").pk)
    assert enter("Müller, Anna") == enter("Anna Müller") == "Müller, Anna"


def test_a_mere_heading_gets_no_twin(enter):
    make_record("Künste", "subject", is_linkable=False)
    assert enter("Künste", "subject") == CHOICE


def test_a_name_that_was_added_since_the_search_gets_a_twin_only_on_request(ask, pick):
    first = pick(kind="person", name="Neu, Nora")
    assert pick(kind="person", name="Neu, Nora") == first
    assert [new["isNamesake"] for new in ask("Neu, Nora")["new"]] == [True] * 3
    assert pick(kind="person", name="Neu, Nora", namesake="yes")["pk"] != first["pk"]
    assert "mehrere" in pick(kind="person", name="Neu, Nora")["error"]
    assert Record.objects.count() == 2


def test_a_longer_name_from_the_gnd_is_not_preselected(ask, tmp_path):
    load(tmp_path, person(1, "Meier, Berta Luise"), person(2, "Müller, Annabella"))
    for text in ("Meier, Berta", "Müller, Anna"):
        assert [option["close"] for option in ask(text, name="picker_gnd")["options"]] == [False]


@pytest.mark.parametrize("is_linkable", [True, False])
def test_a_rejected_term_leads_to_the_preferred_one(ask, enter, is_linkable):
    theatre, rejected = (
        make_record("Theater", "subject"),
        make_record("Bühnenkunst", "subject", is_linkable=is_linkable),
    )
    add_relation(rejected, "see", theatre, by=SYSTEM)
    add_relation(make_record("Schaubühne", "subject"), "see", rejected, by=SYSTEM)
    assert [enter(text, "subject") for text in ("Bühnenkunst", "bühnenk", "Schaubühne")] == ["Theater"] * 3
    details = [option["detail"] for option in ask("Bühnenkunst", "subject")["options"]]
    assert details == ["verwendet für: Bühnenkunst", "siehe: Theater"][: 1 + is_linkable]


def test_a_rejected_term_without_a_record_leads_there_too(enter):
    add_relation(make_record("Theater", "subject"), "see", name="Bühnenkunst", is_inverse=True, by=SYSTEM)
    assert enter("Bühnenkunst", "subject") == "Theater"


def test_a_rejected_term_leads_there_by_its_number_and_its_names_in_the_gnd(ask, enter, tmp_path):
    load(tmp_path, person(1, "Bühnenkunst", type=["SubjectHeading"]))
    add_relation(make_record("Bühne", "subject", gnd_id=number(1)), "see", make_record("Theater", "subject"), by=SYSTEM)
    assert enter(number(1), "subject") == "Theater"
    options = ask("Bühnenkunst", "subject", "picker_gnd")["options"]
    assert [(option["heading"], option["close"]) for option in options] == [("Theater", True), ("Bühne", False)]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [
        ("Otto Probe", ["Probe, Otto"]),
        ("Otto von Probe (1901-1980)", ["Probe, Otto von (1901-1980)"]),
        ("Probe, Otto", []),
        ("Heinrich III.", []),
        ("Insel Verlag", []),
    ],
)
def test_the_heading_of_a_person_typed_forename_first_is_offered_but_not_taken(ask, typed, offered):
    turned = [option for option in ask(typed)["new"] if "turned" in option]
    assert [(option["turned"], option["close"]) for option in turned] == [(name, False) for name in offered]
