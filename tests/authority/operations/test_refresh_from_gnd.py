from dataclasses import replace

import pytest
from django.urls import reverse

from authority.gnd import client
from authority.gnd.lookup import holders_of
from authority.gnd.relations import gnd_relations
from authority.gnd.transport import INTERACTIVE, PATIENT
from authority.operations import refresh_from_gnd
from authority.operations.edit_record import edit_record
from authority.operations.refresh_from_gnd import records_to_refresh, refresh_records
from authority.store.records import reloaded
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history.undo import undo
from core.models import ChangeSet
from tests.gnd import GOETHE, HAMANN, WEIMAR, load, number, person
from tests.jobs import run_pending
from tests.makers import make_record

pytestmark = [pytest.mark.database, pytest.mark.django_db]


@pytest.fixture(autouse=True)
def _without_pauses(monkeypatch):
    monkeypatch.setattr(refresh_from_gnd, "PATIENT", replace(PATIENT, retry=INTERACTIVE.retry))


def refresh(by=SYSTEM):
    return refresh_records(records_to_refresh(by), by=by)


def problems(report):
    return {outcome.name: outcome.problem for outcome in report.outcomes if outcome.problem}


def test_local_work_stays_and_a_refresh_can_be_undone(gnd):
    record = make_record("Hamann, J. G.", dates="1730-1789", gnd_id=HAMANN, elements={"occupations": "Zöllner"})
    herder = make_record("Herder", gnd_id="118549553")
    report = refresh_records([record.pk], by=SYSTEM)
    refreshed = reloaded(record)
    assert (refreshed.description, str(refreshed)) == (record.description, "Hamann, J. G. (1730-1789)")
    assert [s["text"] for s in refreshed.combined["occupations"][:2]] == ["Zöllner", "Philosoph"]
    assert [(r.role, r.record) for r in gnd_relations(refreshed, SYSTEM)] == [
        ("Onkel/Tante", None),
        ("Kollege", herder),
    ]
    again = refresh_records([record.pk], by=SYSTEM)
    assert (again.compared, again.outcomes, again.change_sets, len(gnd.requests())) == (1, [], [], 2)
    undo(ChangeSet.objects.get(pk=report.change_sets[0]), by=SYSTEM)
    assert reloaded(record).from_gnd == {}


def test_what_an_import_put_in_gives_way_unless_it_was_edited(gnd):
    def imported(name, gnd_id):
        origin = {"origin": {"import": "public"}}
        return make_record([{"text": name, **origin}], dates=[{"text": "1700-1799", **origin}], gnd_id=gnd_id)

    untouched, edited = imported("Hamann, Joh.", HAMANN), imported("Göthe", GOETHE)
    edit_record(edited, {"name": [edited.description["name"][0] | {"text": "Goethe, J. W."}]}, by=SYSTEM)
    refresh()
    assert str(reloaded(untouched)) == "Hamann, Johann Georg (1730-1788)"
    assert reloaded(untouched).description == {"variant_names": [{"text": "Hamann, Joh."}]}
    assert str(reloaded(edited)) == "Goethe, J. W. (1700-1799)"


def test_a_merged_number_is_followed_and_a_withdrawn_one_reported(gnd, archivist_client):
    merged = make_record("Alt", "place", gnd_id="4350998-8")
    withdrawn = make_record("Fort", gnd_id=number(1))
    make_record("Vertippt", gnd_id=WEIMAR)
    assert problems(refresh()) == {"Fort": "withdrawn", "Vertippt": "other_kind"}
    assert reloaded(merged).gnd_id == client.entity("4350998-8")["gndIdentifier"]
    assert holders_of(["4350998-8"]) == {"4350998-8": merged}
    assert reloaded(withdrawn).gnd_id == number(1)
    assert number(1) in archivist_client.get(reverse("authority:gnd")).text


def test_a_number_merged_into_that_of_another_record_merges_nothing(gnd):
    old = make_record("Alt", "place", gnd_id="4350998-8")
    make_record("Neu", "place", gnd_id=client.entity("4350998-8")["gndIdentifier"])
    assert problems(refresh()) == {"Alt": "duplicate"}
    assert reloaded(old).gnd_id == "4350998-8"


def test_a_failure_withdraws_nothing_and_the_next_run_starts_with_the_rest(gnd):
    first, second = make_record("Hamann", gnd_id=HAMANN), make_record("Goethe", gnd_id=GOETHE)
    gnd.fault(truncate=True, times=2)
    assert problems(refresh()) == {"Hamann": "unanswered"}
    assert (bool(reloaded(first).from_gnd), bool(reloaded(second).from_gnd)) == (False, True)
    assert records_to_refresh(SYSTEM)[0] == first.pk == records_to_refresh(SYSTEM, only_new=True)[-1]


def test_a_service_that_is_down_ends_the_run_early(gnd):
    for serial in range(10):
        make_record(f"Name {serial}", gnd_id=number(serial))
    gnd.fault(status=500, times=50)
    assert refresh().interruption
    assert len(gnd.requests()) == 6


def test_a_controlled_record_waits_for_an_authority_editor(gnd, archivist):
    make_record("Hamann", gnd_id=HAMANN, is_controlled=True)
    assert problems(refresh(archivist)) == {"Hamann": "controlled"}


def test_the_job_shows_what_changed(archivist_client, tmp_path):
    record = make_record("Muster, Erna", gnd_id=number(1))
    with pytest.raises(Refused):
        refresh()
    load(tmp_path, person(1, "Muster, Erna", "1890"))
    refresh()
    load(tmp_path, person(1, "Muster, Erna", "1890", "1970"))
    started = archivist_client.post(reverse("authority:gnd_refresh", args=[record.pk]))
    run_pending()
    page = archivist_client.get(started.url).text
    assert "<del>− ab 1890</del>" in page
    assert "<ins>+ 1890–1970</ins>" in page


def test_an_internal_statement_does_not_hide_the_gnds(gnd):
    record = make_record("Hamann", gnd_id=HAMANN, elements={"occupations": [{"text": "Philosoph", "internal": True}]})
    refresh()
    assert {"text": "Philosoph"} in reloaded(record).combined["occupations"]
