"""Writes a long operation in batches, so that others can save in between, and yet keeps it all or nothing.

Its change set stays pending until the last batch. Units of a pending change set are hidden from every reader, and
whatever it made is taken away again if it fails or its process dies.
"""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from django.db import DatabaseError, InterfaceError, transaction
from django.utils import timezone

from core.accounts.rights import SYSTEM, By, Right, require
from core.db.bulk import among
from core.db.locks import holding_lock, is_locked, lock_for_writing
from core.errors import Refused
from core.history.kinds import TrackedKind, kind_named
from core.history.recording import Log, open_change_set, recording_into
from core.models import Change, ChangeSet

# A writer that waits for SQLite tries again every tenth of a second, so the lock must be free for that long.
_PAUSE, _PAUSE_EVERY = 0.11, 1.0


class Stage:
    def __init__(self, log: Log) -> None:
        self.log = log
        self._paused = self._released = time.monotonic()

    @contextmanager
    def batch(self) -> Iterator[Log]:
        """A transaction that only creates things. Changes to what exists belong in `last_batch`."""
        self._let_others_in()
        with transaction.atomic(), recording_into(self.log):
            lock_for_writing()
            yield self.log
        self._released = time.monotonic()

    @contextmanager
    def last_batch(self) -> Iterator[Log]:
        with self.batch() as log:
            yield log
            log.change_set.is_pending, log.change_set.at = False, timezone.now()
            log.close(was_staged=True)

    def _let_others_in(self) -> None:
        """Time that was spent outside a batch counts towards a pause, so one that is mostly over is taken early."""
        away = time.monotonic() - self._released
        if away > _PAUSE / 2 or self._released - self._paused > _PAUSE_EVERY:
            time.sleep(max(0.0, _PAUSE - away))
            self._paused = time.monotonic()


@contextmanager
def staged(by: By, action: str, right: Right, institution_id: int | None = None, subject: str = "") -> Iterator[Stage]:
    require(by, right, institution_id)
    discard_abandoned()
    change_set = open_change_set(by, action, right, institution_id, subject)
    with holding_lock(_lock_name(change_set.pk)):
        change_set.is_pending = True
        change_set.save()
        stage = Stage(Log(by, change_set))
        try:
            yield stage
            if change_set.is_pending:
                with stage.last_batch():
                    pass
        except BaseException:
            with suppress(DatabaseError, InterfaceError):  # then `discard_abandoned` will see to it
                _discard(change_set.pk)
            raise


def discard_abandoned() -> None:
    """Take away what long operations wrote before their process died."""
    for pk in ChangeSet.objects.filter(is_pending=True).values_list("pk", flat=True):
        if not is_locked(_lock_name(pk)):
            _discard(pk)


def _lock_name(pk: int) -> str:
    return f"change-set-{pk}"


def _discard(pk: int) -> None:
    while _discard_last_step(pk):
        pass


@transaction.atomic
def _discard_last_step(pk: int) -> bool:
    lock_for_writing()
    change_set = ChangeSet.objects.filter(pk=pk, is_pending=True).first()
    if change_set is None:
        return False
    last = change_set.changes.order_by("-step").first()
    if last is None:
        change_set.delete()
        return False
    step, kind = change_set.changes.filter(step=last.step), kind_named(last.kind)
    created = list(step.filter(action=Change.Action.CREATE).values_list("object_id", flat=True))
    log, going = _Unrecorded(SYSTEM, change_set), kind.existing(created) - kind.spared(created)
    others = Change.objects.filter(kind=kind.name, object_id__in=among(created)).exclude(change_set=pk)
    if kind.is_hidden_while_staged:
        kind.remove(log, going)
        others.delete()  # a merge has reached them, and could never be undone without them
    else:
        _remove_unused(kind, log, sorted(going.difference(others.values_list("object_id", flat=True))))
    step.delete()
    return True


def _remove_unused(kind: TrackedKind, log: Log, pks: list[int]) -> None:
    """A refusal must not pass: the change set would stay pending, and hold up every later job and import."""
    try:
        with transaction.atomic():
            kind.remove(log, pks)
    except Refused:
        if half := len(pks) // 2:
            _remove_unused(kind, log, pks[half:])
            _remove_unused(kind, log, pks[:half])


class _Unrecorded(Log):
    def record(self, kind: str, entries: object) -> None:
        """What never came into effect leaves no history."""
