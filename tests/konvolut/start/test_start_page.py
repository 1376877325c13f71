import datetime

import pytest
from django.urls import reverse
from django.utils import timezone
from pytest_django.asserts import assertContains, assertNotContains

from authority.operations.edit_record import edit_record
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.keep_searches import keep_search
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet, Institution, Job, Membership
from exports.deliveries.archive import deliver
from exports.deliveries.counting import count_all
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.operations.note_handover import edit_handover
from konvolut.backup import rotation
from tests.konvolut.routes import rolled_back
from tests.makers import described, make_record, make_unit

pytestmark = pytest.mark.database


@pytest.fixture(autouse=True)
def _own_home(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path


def matters(client):
    return [matter.text for matter in client.get("/").context["matters"]]


def closed_for(days):
    return [{"until": str(timezone.localdate() + datetime.timedelta(days=days))}]


def failed_job(user, title="Import", **values):
    defaults = {"name": "import", "right": "exchange", "state": "failed", "error": "Kein XML"}
    return Job.objects.create(user=user, title=title, **defaults | values)


def test_a_new_installation_says_how_to_begin(archivist_client):
    page = archivist_client.get("/")
    assertContains(page, reverse("cataloguing:new_collection"))
    assertContains(page, "Im Moment steht nichts an.")


def test_it_leads_back_to_ones_own_work_each_thing_once(archivist_client, archivist, make_user, collection):
    first, _second, gone = (make_unit(collection, title, by=archivist) for title in ("Erster", "Zweiter", "Weg"))
    delete_units([gone], by=archivist)
    edit_unit(first, described(notes="Nachtrag"), by=archivist)
    record = edit_record(make_record("Muster, Max"), described(name="Muster, Moritz"), by=archivist)
    make_unit(collection, "Zurückgenommen", by=archivist)
    undo(ChangeSet.objects.first(), by=archivist)
    make_unit(collection, "Fremder", audience="internal", by=make_user("trainee"))
    page = archivist_client.get("/").context
    assert [str(work.unit or work.record) for work in page["own"]] == [str(record), "Erster", "Zweiter"]
    assert page["last"].unit == first
    assert [(work.unit.collection, work.change_set.maker) for work in page["colleagues"]] == [(collection, "trainee")]


def test_work_at_an_institution_that_one_has_left_is_gone(archivist_client, archivist, collection):
    letter = make_unit(collection, "Heikler Brief", by=archivist)
    last_opened = reverse("last_opened", args=[letter.pk])
    assertContains(archivist_client.get(last_opened), "Heikler Brief")
    Membership.objects.update(institution=Institution.objects.create(isil="DE-2", name="Anderswo"))
    for text in ("Heikler Brief", collection.title):
        assertNotContains(archivist_client.get("/"), text)
    assert archivist_client.get(last_opened).status_code == 204


def test_neither_opening_a_unit_nor_the_start_page_writes(archivist_client, collection):
    with rolled_back() as writes:
        for address in (collection.get_absolute_url(), "/"):
            assert archivist_client.get(address).status_code == 200
    assert writes == []


def test_it_offers_ones_own_saved_searches(archivist_client, archivist, make_user):
    own = keep_search("Meine Briefe", "q=Brief", by=archivist)
    keep_search("Fremde Suche", "q=Foto", by=make_user("reader"))
    page = archivist_client.get("/")
    assertContains(page, f'<a href="{own.get_absolute_url()}">Meine Briefe</a>', html=True)
    assertNotContains(page, "Fremde Suche")


def test_each_matter_is_for_those_who_can_act_on_it(client, make_user, collection, monkeypatch, request):
    sent = deliver(TARGETS["kalliope"], Source.of(collection), by=SYSTEM)
    edit_handover(sent, {"sent_on": timezone.localdate()}, by=SYSTEM)
    deliver(TARGETS["marc"], Source.of(collection), by=SYSTEM)
    make_unit(collection, "Tagebuch", closure=closed_for(30))
    make_record("Muster, Max")
    count_all()

    def full_disk(_file, **_options):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(rotation, "write_backup", full_disk)
    rotation.make_daily_backup()
    client.force_login(make_user("trainee", "ohne-gnd"))
    assert matters(client) == []
    request.getfixturevalue("gnd")
    names = ["1 Name wartet auf den GND-Abgleich."]
    archivists = [
        "1 Sperrfrist endet in den nächsten drei Monaten.",
        "1 Bestand hat sich seit seiner Lieferung geändert.",
        "1 neue Lieferung ist nicht als versandt vermerkt.",
        "1 Lieferung ist versandt, aber noch nicht angenommen.",
        *names,
    ]
    expected = {
        "reader": [],
        "trainee": names,
        "archivist": archivists,
        "administrator": ["Die tägliche Sicherung ist fehlgeschlagen.", *archivists],
    }
    for role, texts in expected.items():
        client.force_login(make_user(role))
        assert matters(client) == texts
    for matter in client.get("/").context["matters"]:
        assert client.get(matter.url).status_code == 200
    client.force_login(make_user("administrator", "fremd", Institution.objects.create(isil="DE-2", name="Anderswo")))
    assert matters(client) == names


def test_closure_periods_count_from_today_for_three_months(archivist_client, collection):
    for days in (-1, 0, 90, 100):
        make_unit(collection, f"Noch {days}", closure=closed_for(days))
    (matter,) = archivist_client.get("/").context["matters"]
    assert matter.text.startswith("2 Sperrfristen") and "„Noch 0“" in matter.detail
    assert [line.unit.title for line in archivist_client.get(matter.url).context["lines"]] == ["Noch 0", "Noch 90"]


def test_a_failed_job_shows_for_a_week_or_until_it_is_started_again(archivist_client, archivist, make_user):
    failed_job(archivist, "Alt", created_at=timezone.now() - datetime.timedelta(days=8))
    failed_job(make_user("archivist", "kollegin"), "Fremd")
    failed_job(archivist)
    assert matters(archivist_client) == ["„Import“ ist fehlgeschlagen."]
    failed_job(archivist, state="done")
    assert matters(archivist_client) == []
    for number in range(5):
        failed_job(archivist, f"Datei {number}")
    assert matters(archivist_client)[3:] == ["2 weitere Aufträge sind fehlgeschlagen."]


def test_an_overdue_backup_is_named(client, make_user, monkeypatch):
    rotation.make_backup("daily")
    later = timezone.now() + datetime.timedelta(days=3)
    client.force_login(make_user("administrator"))
    assert matters(client) == []
    monkeypatch.setattr(timezone, "now", lambda: later)
    assert matters(client) == ["Eine Sicherung ist überfällig."]
