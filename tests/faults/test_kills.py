"""A process is killed between two statements of an operation: nothing of it stays, and it can be done again."""

import itertools
import os
import signal
import time
from functools import partial
from types import SimpleNamespace

import pytest
from django.core.management import call_command
from django.db import connection

from authority.operations.merge_records import merge_records
from cataloguing.models import Link, Unit
from cataloguing.operations.move_units import move_units
from core.accounts.rights import SYSTEM
from core.db.locks import is_locked
from core.db.projections import find_damage
from core.jobs.worker import clean_up_interrupted
from core.models import Backlog, ChangeSet
from portal.interfaces.oai import datestamps
from portal.models import OaiItem
from tests.jobs import run_pending
from tests.konvolut.contents import contents
from tests.konvolut.test_serve import eventually
from tests.long_writes import OPERATIONS, between_turns, public, untouched
from tests.makers import flag_records, link, make_record, make_unit

pytestmark = [
    pytest.mark.database,
    pytest.mark.django_db(transaction=True),
    pytest.mark.skipif(not hasattr(os, "fork"), reason="needs fork"),
]
WRITES = ("INSERT", "UPDATE", "DELETE")
# Serials and revisions never go back, and the words of a discarded name stay in the list of spellings.
UNCOMPARED = ("Counter", "CollectionRevision", "Word")


@pytest.fixture(autouse=True)
def still_clock(monkeypatch):
    """When a second turns during a transaction, one more write follows its commit. That case has its own test."""
    now = time.time()
    monkeypatch.setattr(datestamps, "time", SimpleNamespace(time=lambda: now))


def is_killed(operation, at, statements=WRITES):
    """Runs the operation in a child that dies before its `at`-th such statement. False if it had fewer."""

    def count(execute, sql, *arguments):
        nonlocal at
        at -= sql.lstrip().startswith(statements)
        if not at:
            os.kill(os.getpid(), signal.SIGKILL)
        return execute(sql, *arguments)

    connection.close()
    if not (child := os.fork()):
        try:
            with connection.execute_wrapper(count):
                operation()
            os._exit(0)
        finally:
            os._exit(1)
    status = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
    assert status in (0, -signal.SIGKILL)
    return bool(status)


def kill_until_it_ends(operation, step=lambda at: at + 1):
    """Gives the number of kills, and how many of them left a change set pending."""
    before, at, kills, pending = contents(but=UNCOMPARED), 1, 0, 0
    while is_killed(operation, at):
        for pk in ChangeSet.objects.filter(is_pending=True).values_list("pk", flat=True):
            pending += 1
            assert Unit.objects.count() == len(before["Unit"])
            eventually(lambda pk=pk: not is_locked(f"change-set-{pk}"))
        clean_up_interrupted()
        assert contents(but=UNCOMPARED) == before, f"killed at statement {at}"
        assert find_damage() == []
        at, kills = step(at), kills + 1
    assert find_damage() == []
    return kills, pending


def test_a_killed_move(collection):
    source, target = (make_unit(collection, title, "file") for title in ("Briefe", "Werke"))
    letter = make_unit(source, "Brief")
    kills, _pending = kill_until_it_ends(lambda: move_units([source], target, by=SYSTEM))
    letter.refresh_from_db()
    assert kills > 3
    assert target in letter.ancestors()


def test_a_slow_move_that_is_killed_after_its_commit_stays_whole(collection, monkeypatch):
    source, target = (make_unit(collection, title, "file") for title in ("Briefe", "Werke"))
    letter = make_unit(source, "Brief")
    monkeypatch.setattr(datestamps, "time", SimpleNamespace(time=itertools.count(2_000_000_000).__next__))
    stamping_again = f'UPDATE "{OaiItem._meta.db_table}" SET "datestamp"'
    assert is_killed(lambda: move_units([source], target, by=SYSTEM), 1, (stamping_again,))
    letter.refresh_from_db()
    assert find_damage() == []
    assert target in letter.ancestors()


def test_a_killed_merge(collection):
    kept, duplicate = make_record("Muster, Erna"), make_record("Muster, E.")
    make_unit(collection, "Brief", actors=[link(duplicate, "Verfasser")])
    kills, _pending = kill_until_it_ends(lambda: merge_records(duplicate, into=kept, by=SYSTEM), lambda at: at + 2)
    assert kills > 3
    assert Link.objects.get().record == kept


@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_that_is_killed_between_its_turns_or_in_its_rollback(archive, tmp_path, name):
    operation = OPERATIONS[name](archive, tmp_path)
    before = untouched()
    turns = itertools.count(1)
    die = between_turns(lambda: next(turns) == 3 and os.kill(os.getpid(), signal.SIGKILL))
    assert is_killed(partial(operation, progress=die), -1)
    (pending,) = ChangeSet.objects.filter(is_pending=True)
    assert pending.changes.exists()
    eventually(lambda: not is_locked(f"change-set-{pending.pk}"))
    assert is_killed(clean_up_interrupted, 2, ('DELETE FROM "core_change" ',))
    clean_up_interrupted()
    assert (untouched(), find_damage()) == (before, [])
    operation()
    assert untouched()["units"] != before["units"]


def test_a_withdrawal_that_is_killed_while_it_catches_up_stays_in_force(archive):
    withdraw = partial(flag_records, [archive.double.pk], {"is_publishable": False}, by=SYSTEM)
    assert is_killed(withdraw, 3, ("UPDATE cataloguing_unit ",))
    assert Unit.objects.filter(title__contains="Geheim").exists()
    assert "Geheim" not in repr(public())
    eventually(lambda: not is_locked("catching-up"))
    run_pending()
    assert (Unit.objects.filter(title__contains="Geheim").exists(), Backlog.objects.exists()) == (False, False)


def test_a_backup_that_is_made_between_two_turns_restores_the_state_before_them(archive, tmp_path):
    before, path = untouched(), tmp_path / "backup.zip"
    OPERATIONS["deleting units"](archive, tmp_path)(progress=between_turns(lambda: call_command("backup", path)))
    call_command("restore", path, replace=True)
    assert (untouched(), find_damage()) == (before, [])


def test_a_killed_import(collection, tool, tmp_path):
    path = tmp_path / "made.xml"
    path.write_text(tool("make-ead", 60).stdout, encoding="utf-8")
    kills, pending = kill_until_it_ends(lambda: call_command("import_ead", path), lambda at: at + 3)
    assert kills > 3
    assert pending
    assert Unit.objects.count() > 60


def test_a_killed_backup_leaves_the_last_one(collection, tmp_path):
    path = tmp_path / "backup.zip"
    call_command("backup", path)
    whole = path.read_bytes()
    make_unit(collection, "Später")
    for at in (5, 25):
        assert is_killed(lambda: call_command("backup", path), at, ("SELECT",))
        assert path.read_bytes() == whole
    assert (Unit.objects.count(), find_damage()) == (2, [])


def test_a_killed_restore_leaves_the_site(collection, tmp_path):
    call_command("backup", tmp_path / "backup.zip")
    make_unit(collection, "Später")
    before = contents()
    assert is_killed(lambda: call_command("restore", tmp_path / "backup.zip", replace=True), 3, ("INSERT",))
    assert (contents(), find_damage()) == (before, [])
