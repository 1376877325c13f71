"""What the catalogue offers for a name, whether it is enough, and who may be alive. All people are fictional."""

import pytest

from authority.operations.relate_records import add_relation
from cataloguing.gnd_proposals.countries import country_code, country_names
from cataloguing.gnd_proposals.dossier import wordings_of
from cataloguing.gnd_proposals.sufficiency import estimate_of
from cataloguing.models.gnd_proposals import Caution
from core.accounts.rights import SYSTEM
from tests.gnd_proposals import dossier_of, offered
from tests.makers import link, make_record

pytestmark = pytest.mark.database


def test_letters_give_years_places_correspondents_spellings_and_sources(letters):
    assert offered(letters.writer) == [
        "Clara Qvendel",
        "Wirkungsdaten: 1801-1809",
        "Wirkungsort: Jena",
        "Wirkungsort: Weimar",
        "Korrespondenzpartner: Goethe, Johann Wolfgang von (1749-1832)",
        "Musterarchiv, Nachlass Erna Muster, NL 1/1: Brief an Goethe, 3.4.1801",
        f"Musterarchiv, Nachlass Erna Muster, {letters.answer.identifier}: Brief von Goethe, 1809",
    ]
    assert {fact.units for fact in dossier_of(letters.writer).offered.values() if fact.code == "ortw"} == {1}


def test_what_a_unit_does_not_tie_to_the_name_is_no_evidence(letters):
    name, rom = letters.writer, [link(make_record("Rom", "place"))]
    others = [make_record(f"Anders, {forename}", dates="1750-1820") for forename in ("Anna", "Berta", "Carl")]
    letters.write("Nachruf", [link(name, "Behandelte Person")], dates="1950", places=rom)
    letters.write("Brief", [link(name, "Verfasser", remark="vermutlich")], dates="1850", places=rom)
    letters.write("Brief", [link(name, "Verfasser")], dates="19. Jh.")
    letters.write("Brief", [link(name, "Verfasser")], dates=[{"text": "1880", "kind": "Abschrift"}])
    letters.write("Gedicht", [link(name, "Verfasser")], dates="1890")
    bundle = [link(one, "Verfasser") for one in (name, others[0])] + [link(one, "Adressat") for one in others[1:]]
    letters.write("Briefe", bundle, dates="1790-1815", places=rom)
    found = "\n".join(fact for fact in offered(name) if not fact.startswith("Musterarchiv"))
    assert "Wirkungsdaten: 1801-1809" in found
    assert "Rom" not in found
    assert "Anders" not in found
    assert dossier_of(name).attestation.doubtful == 1


def test_a_letter_outside_the_life_does_not_stretch_the_years_of_activity(letters):
    name = make_record("Spät, Sophie", dates="1770-1830")
    for date in ("1800", "1930"):
        letters.write("Brief", [link(name, "Verfasser")], dates=date)
    assert "Wirkungsdaten: 1800" in offered(name)


def test_a_body_gets_a_seat_and_its_own_dates(letters):
    body = make_record("Verlag Quendel & Söhne", "body", dates="1790-1850")
    letters.write("Brief", [link(body, "Verfasser")], dates="1820", places=[link(letters.jena)])
    assert offered(body)[:3] == ["Zeit des Bestehens: 1790-1850", "Wirkungsdaten: 1820", "Sitz: Jena"]
    assert dossier_of(body).cautions == []


def test_the_record_offers_its_own_public_statements_and_relations(letters):
    elements = {
        "variant_names": [{"text": "Minze, Mia", "kind": "Pseudonym"}],
        "places": [{"text": "Gotha", "kind": "Geburtsort"}, {"text": "Österreich", "kind": "Land"}],
        "occupations": "Malerin",
        "identifiers": [{"text": "Q42", "kind": "Wikidata"}, {"text": "4711", "kind": "Altsystem"}],
    }
    name = make_record("Kerbel, Karla", dates="19.5.1710-26.1.1772", elements=elements)
    add_relation(name, "spouse", letters.goethe, by=SYSTEM)
    add_relation(name, "died_in", letters.weimar, by=SYSTEM)
    assert set(offered(name)) == {
        *("Pseudonym: Minze, Mia", "Lebensdaten: 1710-1772", "Exakte Lebensdaten: 19.05.1710-26.01.1772"),
        *("Geburtsort: Gotha", "Österreich", "Sterbeort: Weimar", "Malerin", "Wikidata: Q42"),
        "Ehepartner: Goethe, Johann Wolfgang von (1749-1832)",
    }


@pytest.mark.parametrize(
    ("dates", "fact"),
    [
        ("geb. 1880", "Lebensdaten: 1880-"),
        ("1880-", "Lebensdaten: 1880-"),
        ("gest. 1944", "Lebensdaten: -1944"),
        ([{"text": "geb. 1880"}, {"text": "gest. 1944"}], "Lebensdaten: 1880-1944"),
        ("um 1880-1944", "Ungefähre Lebensdaten: um 1880-1944"),
        ("19. Jh.", "Ungefähre Lebensdaten: 19. Jh."),
        ("1880er", "Ungefähre Lebensdaten: 1880er"),
        ("Frühjahr 1880", "Ungefähre Lebensdaten: Frühjahr 1880"),
        ("1903", "Ungefähre Lebensdaten: 1903"),
        ([{"text": "1900-1910", "kind": "Wirkungsdaten"}], "Wirkungsdaten: 1900-1910"),
    ],
)
def test_vague_dates_never_become_years_of_life(db, dates, fact):
    assert offered(make_record("Kerbel, Karla", dates=dates)) == [fact]


@pytest.mark.parametrize(
    ("dates", "written", "may_be_alive"),
    [
        (None, [], True),
        (None, ["1985"], True),
        (None, ["1850"], False),
        (None, ["1850", "1995"], True),
        (None, ["1850-1990"], True),
        (None, ["nach 1850"], True),
        ("1950-2001", [], False),
        ("1950-2999", [], True),
        ("geb. 1850", [], False),
        ("1960-", ["1850"], True),
        ("1960", [], True),
        ("20. Jh.", [], True),
        ("18. Jh.", [], False),
        ([{"text": "1970-1990", "kind": "Wirkungsdaten"}], [], True),
        ([{"text": "1950-2001", "internal": True}], [], True),
    ],
)
def test_in_doubt_a_person_may_be_alive(letters, dates, written, may_be_alive):
    name = make_record("Kerbel, Karla", dates=dates)
    for date in written:
        letters.write("Brief", [link(name, "Verfasser")], dates=date)
    letters.write("Alte Urkunde", [link(name, "Sammler")], dates="1600")
    assert dossier_of(name).cautions == [Caution.MAY_BE_ALIVE] * may_be_alive


def estimate(record, *starts, **added):
    dossier = dossier_of(record)
    dossier.gnd_proposal.chosen = wordings_of(fact for fact in dossier.offered.values() if str(fact).startswith(starts))
    vars(dossier.gnd_proposal).update(added)
    return estimate_of(dossier)


def test_one_telling_fact_or_two_others_are_probably_enough_with_a_country_and_a_source(letters):
    name, germany = letters.writer, {"countries": ["XA-DE"]}
    assert len(estimate(name).missing) == 3
    assert estimate(name, "Wirkungs", "Muster").missing == ["Es fehlt das Land."]
    assert estimate(name, "Wirkungs", **germany).missing == ["Es fehlt eine Quelle."]
    two_places = estimate(name, "Wirkungsort", "Clara", "Muster", **germany)
    assert ["eine weitere Angabe" in lack for lack in two_places.missing] == [True]
    assert estimate(name, "Wirkungsort", "Korrespondenz", "Muster", **germany).is_probably_enough
    occupation = estimate(name, occupations=["Malerin"], sources=["Adressbuch"], **germany)
    assert occupation.is_probably_enough
    assert "drei Angaben" in occupation.advice[0]
    assert estimate(name, "Wirkungs", occupations=["Malerin"]).advice == []


def test_a_correspondent_without_a_number_does_not_count_and_a_body_has_no_known_minimum(letters):
    name, body = make_record("Kerbel, K."), make_record("Verein der Kräuterfreunde", "body")
    letters.write("Brief", [link(name, "Verfasser"), link(letters.writer, "Adressat")], dates="1805")
    found = estimate(name, "Wirkungs", "Korrespondenz", "Muster", countries=["ZZ"])
    assert not found.is_probably_enough
    assert ["zählt nicht" in found.advice[0], "Initiale" in found.advice[1]] == [True, True]
    assert "keine Mindestangaben" in estimate(body).advice[0]


def test_the_country_codes_are_those_of_the_recorded_entities(shared):
    recorded = "".join(path.read_text(encoding="utf-8") for path in (shared / "gnd/entities").glob("*.json"))
    for name in ("Deutschland", "Italy", "China", "Vereinigte Staaten"):
        assert f'#{country_code(name)}"' in recorded
    assert (country_code("Atlantis"), country_names()["XA-CH"]) == ("", "Schweiz")
