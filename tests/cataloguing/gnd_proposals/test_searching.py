"""The search for a twin before a name is sent, and for its number afterwards."""

import datetime

import pytest
from django.urls import reverse
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from authority.store.records import reloaded
from cataloguing.gnd_proposals.watching import look_for_sent_names, numbers_found
from cataloguing.models import GndProposal
from cataloguing.models.gnd_proposals import GndSighting
from cataloguing.operations.decide_matches import reject_match
from cataloguing.operations.track_gnd_proposals import note_state
from core.accounts.rights import SYSTEM
from core.models import Job
from konvolut.housekeeping import HOURLY
from tests.gnd import HAMANN, load, number, person
from tests.gnd_proposals import propose
from tests.jobs import run_pending
from tests.makers import flag_records, link, make_record

pytestmark = pytest.mark.database


def twins(client, record):
    return client.get(reverse("cataloguing:gnd_twins", args=[record.pk]))


def sent(name, institution, dates="1730-1788"):
    note_state(propose(record := make_record(name, dates=dates), institution), "sent", by=SYSTEM)
    return record


def test_a_twin_is_found_under_a_name_as_found_and_can_be_rejected_in_the_workbench(gnd, letters, archivist_client):
    record = make_record("Hamman, Hans Jürgen")
    letters.write("Brief", [link(record, "Verfasser", as_found="Johann Georg Hamann")], dates="1780")
    assertContains(twins(archivist_client, record), "Hamann, Johann Georg (1730-1788)")
    workbench = reverse("cataloguing:matching_candidates", args=[record.pk], query={"alle_namen": 1})
    assertContains(archivist_client.get(workbench), HAMANN)
    reject_match(record, HAMANN, by=SYSTEM)
    assertContains(twins(archivist_client, record), "Keine Dublette gefunden")


def test_no_internal_name_is_sent_to_the_service(gnd, letters, archivist_client):
    record = make_record("Kerbel, Karla", elements={"variant_names": [{"text": "Geheim, Gerda", "internal": True}]})
    letters.write("Brief", [link(record, "Verfasser", as_found="Gerda Geheim")], audience="internal")
    twins(archivist_client, record)
    twins(archivist_client, make_record("Geheim, Gustav", is_publishable=False))
    assert ["kerbel" in asked["path"] for asked in gnd.requests()] == [True]


def test_a_search_that_did_not_happen_never_says_that_there_is_no_twin(gnd, letters, archivist_client, settings):
    gnd.fault(status=500, times=9)
    away = twins(archivist_client, letters.writer)
    assertContains(away, "unvollständig")
    settings.KONVOLUT_GND_URL = "off"
    off = twins(archivist_client, letters.writer)
    assertContains(off, "abgeschaltet")
    for response in (away, off):
        assertNotContains(response, "Keine Dublette")


def test_the_job_offers_the_number_and_linking_it_makes_the_proposal_accepted(
    letters, institution, archivist_client, tmp_path
):
    note_state(propose(letters.writer, institution), "sent", by=SYSTEM)
    reject_match(letters.writer, "", by=SYSTEM)
    load(tmp_path, person(1, "Qvendel, Clara", "1775", "1840"), person(2, "Quendel, Klara", "1950"))
    archivist_client.post(reverse("cataloguing:look_for_gnd_proposals"))
    run_pending()
    assert "möglichen neuen Nummer: 1" in Job.objects.get().result["message"]
    assert (numbers_found(SYSTEM), reloaded(letters.writer).gnd_id) == ({letters.writer.pk: [number(1)]}, None)
    assertContains(archivist_client.get("/"), "steht jetzt vielleicht in der GND")
    assert archivist_client.get(reverse("cataloguing:matching")).context["record"] == letters.writer
    rows = archivist_client.get(reverse("cataloguing:matching_candidates", args=[letters.writer.pk])).context["rows"]
    assert rows[0][0].entity.number == number(1)
    decision = {"decision": "accept", "number": number(1)}
    archivist_client.post(reverse("cataloguing:matching_decide", args=[letters.writer.pk]), decision)
    assert (GndProposal.objects.get().state, numbers_found(SYSTEM)) == ("accepted", {})


def test_the_chore_asks_once_a_day_for_each_sent_name_and_for_no_other(gnd, institution, letters):
    assert look_for_sent_names in HOURLY
    record = sent("Hamann, Johann Georg", institution)
    propose(letters.writer, institution)
    flag_records([sent("Weg, Wanda", institution).pk], {"is_publishable": False}, by=SYSTEM)
    look_for_sent_names()
    look_for_sent_names()
    assert (len(gnd.requests()), numbers_found(SYSTEM)) == (1, {record.pk: [HAMANN]})
    GndSighting.objects.update(looked_at=timezone.now() - datetime.timedelta(hours=25))
    look_for_sent_names()
    assert len(gnd.requests()) == 2
    reject_match(record, HAMANN, by=SYSTEM)
    assert numbers_found(SYSTEM) == {}


def test_a_service_that_is_away_ends_the_round_and_nothing_is_noted(gnd, institution, archivist_client):
    for name in ("Erst, Emil", "Zweit, Zora", "Dritt, Dora"):
        sent(name, institution)
    gnd.fault(status=500, times=20)
    archivist_client.post(reverse("cataloguing:look_for_gnd_proposals"))
    run_pending()
    assert "nicht erreichbar" in Job.objects.get(state="failed").error
    assert (len({asked["path"] for asked in gnd.requests()}), GndSighting.objects.count()) == (1, 0)


def test_a_name_for_which_the_service_fails_does_not_hold_up_the_chore(gnd, institution):
    for name in ("Erst, Emil", "Zweit, Zora"):
        sent(name, institution)
    gnd.fault(status=500, times=2)
    look_for_sent_names()
    look_for_sent_names()
    assert (len({asked["path"] for asked in gnd.requests()}), GndSighting.objects.count()) == (2, 1)
