import csv

import lxml.html
import pytest
from django.urls import reverse

from authority.gnd.lookup import get_entity
from authority.models import Record
from authority.store.records import reloaded
from cataloguing.matching.candidates import candidates_for, unmatched
from cataloguing.matching.evidence import evidence_for
from cataloguing.matching.lifetime import life_date_warnings
from cataloguing.operations.decide_matches import accept_match, reject_match
from core.accounts.rights import SYSTEM
from core.errors import Conflict, Forbidden
from core.history.undo import undo
from core.models import Institution
from tests.gnd import GOETHE, load, number, person
from tests.makers import link, make_record, make_unit


def letter(collection, writer, date="3.4.1921", role="Verfasser", title="Brief", **elements):
    dates = [{"text": date}] if isinstance(date, str) else date
    return make_unit(collection, title, actors=[link(writer, role)], dates=dates, **elements)


def candidates(record):
    return candidates_for(record, evidence_for(record, SYSTEM))[0]


@pytest.fixture
def namesakes(db, tmp_path):
    lives = [("1950", None), ("1801", "1870"), (None, None), ("1880", "1944")]
    load(tmp_path, *(person(serial, "Muster, Hans", *life) for serial, life in enumerate(lives)))


def test_someone_born_in_1950_wrote_no_letter_in_1921(collection, namesakes):
    letter(collection, record := make_record("Hans Muster"))
    found = candidates(record)
    assert [candidate.entity.dates for candidate in found] == ["1880-1944", "", "1950-", "1801-1870"]
    assert [(c.is_likely, c.is_unlikely) for c in found[:3]] == [(True, False), (False, False), (False, True)]
    assert found[2].reasons[-1].text == "Wer 1950 geboren wurde, schrieb 1921 nichts."
    assert reloaded(record).gnd_id is None


def test_dates_entered_here_and_initials_count(namesakes):
    assert candidates(make_record("Muster, Dr. H.", dates="1801-1870"))[0].entity.dates == "1801-1870"


def test_a_variant_finds_its_entity(gnd, db):
    best = candidates(make_record("Magus des Nordens"))[0]
    assert (best.entity.name, "Magus des Nordens" in best.reasons[0].text) == ("Hamann, Johann Georg", True)


def test_names_are_listed_by_use_and_count_only_readable_units(collection, archivist, make_user):
    unused, rare, frequent = make_record("Aal"), make_record("Bär"), make_record("Zander")
    for writer in (rare, frequent, frequent, make_record("Goethe", gnd_id=GOETHE)):
        letter(collection, writer)
    assert list(unmatched(archivist, ["person"]).items()) == [(frequent.pk, 2), (rare.pk, 1), (unused.pk, 0)]
    reject_match(rare, "", by=archivist)
    assert list(unmatched(archivist, ["person"], collection)) == [frequent.pk]
    assert list(unmatched(archivist, ["person"], set_aside=True)) == [rare.pk]
    stranger = make_user("reader", at=Institution.objects.create(isil="DE-2", name="Anderes Archiv"))
    assert (unmatched(stranger, ["person"])[frequent.pk], evidence_for(frequent, stranger).uses) == (0, [])


def test_a_rejected_candidate_stays_away_until_that_is_undone(namesakes):
    record = make_record("Muster, Hans")
    rejection = reject_match(record, number(0), by=SYSTEM)
    assert len(candidates(record)) == 3
    undo(rejection, by=SYSTEM)
    assert len(candidates(record)) == 4


def test_a_number_that_another_record_has_merges_only_on_purpose(collection, namesakes, archivist):
    holder, entity = make_record("Muster, Johannes", gnd_id=number(3)), get_entity(number(3))
    unit = letter(collection, record := make_record("Muster, Hans"))
    with pytest.raises(Conflict):
        accept_match(record, entity, by=SYSTEM)
    with pytest.raises(Forbidden):
        accept_match(record, entity, by=archivist, merge_into=holder.pk)
    match = accept_match(record, entity, by=SYSTEM, merge_into=holder.pk)
    assert (unit.links.get().record, str(Record.objects.get())) == (holder, "Muster, Johannes (1880-1944)")
    undo(match, by=SYSTEM)
    assert (unit.links.get().record, reloaded(holder).from_gnd) == (record, {})


def test_a_name_that_is_not_publishable_is_not_sent_unasked(gnd, archivist_client):
    url = reverse("cataloguing:matching_candidates", args=[make_record("Goethe", is_publishable=False).pk])
    assert (archivist_client.get(url).status_code, gnd.requests()) == (200, [])
    assert GOETHE in archivist_client.get(url, {"q": "Goethe"}).text


def test_odd_parameters_give_a_page(archivist_client):
    make_record("Muster, Hans")
    odd = {"record": "9" * 40, "within": "²", "kind": "x"}
    assert "Muster, Hans" in archivist_client.get(reverse("cataloguing:matching"), odd).text


@pytest.mark.parametrize(
    ("options", "warning"),
    [
        ({"date": "3.4.1960"}, "nach dem Tod"),
        ({"date": "1850"}, "vor der Geburt"),
        ({"date": "1961", "role": "Adressat"}, "nach dem Tod"),
        ({"date": "1960", "role": "Adressat"}, None),
        ({"date": "31.12.1959"}, None),
        ({"date": "1950-1970"}, None),
        ({"date": "o. D."}, None),
        ({"date": "1990", "title": "Gedicht, Nachdruck"}, None),
        ({"date": "1990", "role": "Behandelte Person"}, None),
        ({"date": [{"text": "1990", "kind": "Abschrift"}]}, None),
    ],
)
def test_a_letter_dated_outside_a_life_gets_a_warning(collection, options, warning):
    unit = letter(collection, make_record("Kubin, Alfred", dates="1877-1959"), **options)
    found = life_date_warnings(unit.description, SYSTEM)
    assert [(warning in p.message, p.element) for p in found] == ([(True, "dates")] if warning else [])


def test_years_of_activity_are_no_life_dates(collection):
    active = make_record("Wirk, Wilma", elements={"existence": [{"text": "1939-1953", "kind": "Wirkungsdaten"}]})
    assert life_date_warnings(letter(collection, active).description, SYSTEM) == []


def test_the_workbench_points_to_a_local_record_that_has_a_number(archivist_client):
    make_record("München", "place", gnd_id="4127793-4")
    make_record("München", "place")
    assert "(GND 4127793-4)" in archivist_client.get(reverse("cataloguing:matching")).text


def test_a_merge_from_the_workbench_leads_back_to_the_next_name(client, make_user):
    make_record("München", "place", gnd_id="4127793-4")
    _skipped, twin, following = (make_record(name, "place") for name in ("Aachen", "München", "Wien"))
    client.force_login(make_user("authority_editor"))
    page = lxml.html.fromstring(client.get(reverse("cataloguing:matching"), {"record": twin.pk}).text)
    (url,) = page.xpath("//*[@id='match']//a[contains(@href, 'zusammenfuehren')]/@href")
    (action,) = lxml.html.fromstring(client.get(url).text).xpath("//main//form/@action")
    assert client.post(reverse("authority:merge") + action, follow=True).context["record"] == following
    assert Record.objects.filter(name="München").get().gnd_id == "4127793-4"


@pytest.mark.parametrize(("language", "role"), [("de", "Adressatin"), ("en", "Addressee")])
def test_a_links_role_is_shown_in_the_users_language(archivist_client, collection, settings, language, role):
    letter(collection, record := make_record("Muster, Erna"), role="Adressatin")
    archivist_client.cookies[settings.LANGUAGE_COOKIE_NAME] = language
    assert f" · {role}<" in archivist_client.get(reverse("cataloguing:matching")).text
    assert f"<div>{role}</div>" in archivist_client.get(record.get_absolute_url()).text


def test_the_list_is_downloaded_with_its_filter_and_order(archivist_client, collection):
    rare, frequent = make_record("Abel, Ada"), make_record("Zander, Zoe")
    make_record("Husum", "place")
    for actors in ([link(rare), link(frequent)], [link(frequent)]):
        make_unit(collection, "Brief", actors=actors)
    file = archivist_client.get(reverse("cataloguing:matching"), {"kind": "person", "tabelle": "csv"}).getvalue()
    rows = list(csv.reader(file.decode("utf-8-sig").splitlines(), delimiter=";"))
    assert [(row[0], row[-1]) for row in rows[1:]] == [("Zander, Zoe", "2"), ("Abel, Ada", "1")]
