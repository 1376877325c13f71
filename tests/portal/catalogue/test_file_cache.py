"""A cached download outlasts what it does not show, and nothing that it does."""

import datetime
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.utils import timezone

from authority.operations.edit_record import edit_record
from cataloguing.operations.add_units import add_collection
from cataloguing.operations.change_units import set_audience
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM, Right
from core.history.staging import staged
from core.history.undo import undo
from core.models import ChangeSet
from core.operations.institutions import change_institution
from core.operations.site import change_site
from konvolut.backup.restoring import restore_backup
from tests.makers import described, flag_records, link, make_record, make_unit
from tests.portal.catalogue.pages import address_of

pytestmark = pytest.mark.database


@pytest.fixture
def fetch(client, collection):
    return lambda name="ead.xml": client.get(address_of(collection) + name).getvalue().decode()


@pytest.fixture
def other(institution):
    return add_collection(institution, described("Nachlass Piper"), by=SYSTEM, audience="external")


@pytest.fixture
def site(collection, other, institution):
    kubin = make_record("Kubin, Alfred")
    letter = make_unit(collection, "Brief", actors=[link(kubin, "Verfasser")])
    return SimpleNamespace(top=collection, other=other, institution=institution, kubin=kubin, letter=letter)


def hide(unit):
    set_audience([unit.pk], "internal", by=SYSTEM)


def test_saves_in_another_collection_leave_the_file(fetch, site, tmp_path):
    fetch()
    (kept,) = (tmp_path / "cache/catalogue").iterdir()
    kept.write_text("the same file")
    unit = make_unit(site.other, "Karte", actors=[link(site.kubin), link(make_record("Neu, Nora"))])
    edit_unit(unit, described("Postkarte"), by=SYSTEM)
    undo(ChangeSet.objects.first(), by=SYSTEM)
    delete_units([unit], by=SYSTEM)
    assert fetch() == "the same file"
    hide(site.letter)
    assert "<ead" in fetch()
    assert not kept.exists()


@pytest.mark.parametrize(
    ("word", "withdraw"),
    [
        ("Brief", lambda site: hide(site.letter)),
        ("Brief", lambda site: delete_units([site.letter], by=SYSTEM)),
        ("Brief", lambda site: move_units([site.letter], site.other, by=SYSTEM)),
        ("Brief", lambda site: undo(ChangeSet.objects.first(), by=SYSTEM)),
        ("Brief", lambda site: edit_unit(site.letter, {"closure": [{"until": "2998", "hides": True}]}, by=SYSTEM)),
        ("Kubin", lambda site: flag_records([site.kubin.pk], {"is_publishable": False}, by=SYSTEM)),
        ("Kubin", lambda site: edit_record(site.kubin, described(name="N. N."), by=SYSTEM)),
    ],
    ids=["internal", "deleted", "moved away", "undone", "closed", "record withdrawn", "record renamed"],
)
def test_what_is_withdrawn_is_gone_at_once_and_back_with_an_undo(fetch, site, word, withdraw):
    assert word in fetch()
    withdraw(site)
    assert word not in fetch()
    undo(ChangeSet.objects.first(), by=SYSTEM)
    assert word in fetch()


@pytest.mark.parametrize("is_holder", [False, True])
@pytest.mark.parametrize(
    "withdraw",
    [
        hide,
        lambda unit: hide(unit.parent),
        lambda unit: delete_units([unit], by=SYSTEM),
        lambda unit: edit_unit(unit, described("Blatt"), by=SYSTEM),
    ],
    ids=["internal", "its collection internal", "deleted", "renamed"],
)
@pytest.mark.parametrize("element", ["enclosures", "related_units"])
def test_the_other_end_of_a_reference_counts(fetch, site, is_holder, withdraw, element):
    far = make_unit(site.other, "Liebesgedicht")
    fetch()
    holder, enclosed = (far, site.letter) if is_holder else (site.letter, far)
    edit_unit(holder, {element: [{"unit": enclosed.identifier}]}, by=SYSTEM)
    assert "Liebesgedicht" in fetch()
    far.refresh_from_db()
    withdraw(far)
    assert "Liebesgedicht" not in fetch()


def test_a_new_record_can_withhold_the_author_of_a_work(fetch, site):
    work = link(make_record("Die andere Seite", "work"), author="Hesse, Hermann", author_gnd_id="11855042X")
    del work["roles"]
    edit_unit(site.letter, {"works": [work]}, by=SYSTEM)
    assert "Hesse" in fetch()
    make_record("Hesse, Hermann", gnd_id="11855042X", is_publishable=False)
    assert "Hesse" not in fetch()


def test_settings_count(client, fetch, site):
    change_institution(site.institution, by=SYSTEM, email="privat@example.org")
    change_site(by=SYSTEM, name="Alter Name")
    assert "privat@" in fetch("cmif.xml")
    assert b"Alter Name" in client.get("/beacon.txt").getvalue()
    change_institution(site.institution, by=SYSTEM, email="")
    assert "privat@" not in fetch("cmif.xml")
    change_site(by=SYSTEM, name="Neuer Name")
    assert b"Alter Name" not in client.get("/beacon.txt").getvalue()
    change_site(by=SYSTEM, is_public=False)
    assert client.get(address_of(site.top) + "ead.xml").status_code == 404


def test_a_closure_ends_without_a_write(fetch, site, monkeypatch):
    make_unit(site.top, "Tagebuch", closure=[{"until": "2998", "hides": True}])
    assert "Tagebuch" not in fetch()
    monkeypatch.setattr(timezone, "localdate", lambda *_moment: datetime.date(2999, 1, 1))
    assert "Tagebuch" in fetch()


def test_a_long_write_shows_when_it_ends_though_others_saved_after_it_began(fetch, site):
    with staged(SYSTEM, "Imported", Right.IMPORT_EXPORT) as stage:
        with stage.batch():
            make_unit(site.top, "Nachtrag")
        make_unit(site.top, "Karte")
        assert ("Nachtrag" in fetch(), "Karte" in fetch()) == (False, True)
    assert "Nachtrag" in fetch()


def test_an_actors_file_follows_all_collections(client, site):
    address = address_of(site.kubin) + "eac-cpf.xml"
    card = make_unit(site.other, "Karte", actors=[link(site.kubin)])
    assert b"Karte" in client.get(address).getvalue()
    hide(card)
    assert b"Karte" not in client.get(address).getvalue()


@pytest.mark.django_db(transaction=True)
def test_a_restored_backup_does_not_meet_the_files_of_the_history_that_it_replaced(fetch, site, tmp_path):
    call_command("backup", tmp_path / "backup.zip")
    make_unit(site.top, "Tagebuch")
    assert "Tagebuch" in fetch()
    restore_backup(tmp_path / "backup.zip", guard=lambda: None)
    make_unit(site.other, "Karte")  # its change may have the number that the diary's had
    assert "Tagebuch" not in fetch()
