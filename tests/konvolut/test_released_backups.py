"""The backup that each release wrote with `scripts/release-backup` opens whole."""

import json
import zipfile
from pathlib import Path

import pytest
from django.core.management import call_command

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.review_proposals import accept_proposals
from core.accounts.rights import SYSTEM
from core.db.projections import find_damage
from core.history.comparison import differences_of
from core.history.kinds import all_kinds
from core.history.rows import TrackedModel
from core.history.trash import trash_for
from core.history.undo import undo
from core.models import Change, ChangeSet, Proposal, StoredFile, User
from exports.imports.documents.lists import proposal_of
from exports.models.deliveries import Delivery
from exports.models.documents import OldList
from konvolut import api
from konvolut.release import release, release_with
from tests.stacks import location_of, where

RELEASES = Path(__file__).parent / "releases"
BACKUPS = sorted(RELEASES.glob("*.zip"))
pytestmark = [pytest.mark.database, pytest.mark.django_db(transaction=True)]


@pytest.fixture(autouse=True)
def _home(settings, tmp_path):
    settings.KONVOLUT_HOME = tmp_path


def test_this_release_has_its_backup():
    assert (RELEASES / f"{release()}.zip").exists()


@pytest.mark.parametrize("path", BACKUPS, ids=lambda path: path.stem)
def test_a_database_is_traced_to_the_release_that_can_open_it(path):
    with zipfile.ZipFile(path) as backup:
        assert release_with(json.loads(backup.read("manifest.json"))["migrations"]) == path.stem


@pytest.mark.parametrize("path", BACKUPS, ids=lambda path: path.stem)
def test_it_can_be_delivered_and_its_history_read_and_undone(path):
    call_command("restore", path)
    demo = api.find_unit("DEMO 1")
    assert [deletion.label for deletion in trash_for(SYSTEM)] == ["Gelöschter Brief"]
    assert b"Wolkenstieg" in api.export(demo, "kalliope")
    call_command("verify", "--files")
    for change in Change.objects.filter(change_set__user__isnull=False, action="update"):
        assert differences_of(change, SYSTEM), change.kind

    for change_set in ChangeSet.objects.filter(user__in=User.objects.all()):
        undo(change_set, by=SYSTEM)
    loaded = Change.objects.filter(kind="unit", change_set__action="Demo collection loaded")
    assert set(Unit.objects.values_list("pk")) == set(loaded.values_list("object_id"))
    assert find_damage() == []


@pytest.mark.parametrize("path", BACKUPS, ids=lambda path: path.stem)
def test_an_empty_column_that_it_lacked_is_in_no_state(path):
    """Or the checksum of a row that it has made would no longer fit, and nobody could undo that."""
    tables = json.loads(zipfile.ZipFile(path).read("manifest.json"))["tables"]
    for kind in all_kinds():
        if isinstance(kind, TrackedModel) and (table := tables.get(kind.model._meta.db_table)):
            later = {key for key, field in kind.fields.items() if field.column not in table["columns"]}
            assert {key for key in later if not kind.fields[key].null} <= set(kind.added_later), kind.name


def test_the_work_of_release_1_1_goes_on():
    call_command("restore", RELEASES / "1.1.0.zip")
    accept_proposals([Proposal.objects.get().pk], by=api.find_account("beispiel"))
    letter = Unit.objects.get(title="Brief aus der Traufe")
    assert (where(Box.objects.get(number="99")), location_of(letter)) == ("Keller", ["Keller"])
    assert StoredFile.objects.count() == 7
    assert len(proposal_of(OldList.objects.get()).outline.entries) == 4
    assert Delivery.objects.get().handover.sent_on
