"""Writes a long operation in turns, so that others can save in between, and yet keeps it all or nothing.

Its change set stays pending until the last turn, and is rolled back if it fails or its process dies. The units that it
makes are hidden from every reader meanwhile, and what it changes is held against other writers.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from django.db import DatabaseError, InterfaceError
from django.utils import timezone
from pyroaring import BitMap

from core.accounts.rights import By, Right, require
from core.db.locks import holding_lock
from core.db.projections import catching_up
from core.db.turns import BETWEEN_PAUSES, Turns, is_many
from core.history import holds
from core.history.recording import Log, LogEntry, changing, open_change_set, open_log, recording_into
from core.history.rollback import discard, discard_abandoned, lock_name, stop_pending
from core.models import ChangeSet
from core.models.history import FormerStamps
from core.progress import Progress, no_progress


class LongLog(Log):
    """The log of an operation that may turn out to be long. Until it does, it is one transaction like any other."""

    def __init__(self, by: By, change_set: ChangeSet, turns: Turns, locks: ExitStack, progress: Progress) -> None:
        super().__init__(by, change_set)
        self._turns, self._locks, self._progress = turns, locks, progress
        self.has_committed = False
        self.only_creates = False
        """While it does, it holds nothing."""
        self._is_long = self._keeps_lock = False
        self._held: dict[str, BitMap] = defaultdict(BitMap)
        self._saved_holds: dict[str, int] = {}
        self._unsaved_stamps: list[FormerStamps] = []

    @property
    def can_step_aside(self) -> bool:
        return self._turns.can_step_aside and not (self._keeps_lock or self.only_creates)

    def takes_turns_for(self, units: int) -> bool:
        if not self.can_step_aside:
            return False
        if is_many(units) and not self._is_long:
            self.refuse_beside_long_write()
            self._is_long = True
            self.begin_pending()
        return self._is_long

    def begin_pending(self) -> None:
        if not self.change_set.is_pending:
            self._locks.enter_context(holding_lock(lock_name(self.change_set.pk)))
            self.change_set.is_pending = True
            self.change_set.save(update_fields=["is_pending", "undoes", "is_reversal", "institution"])

    def hold(self, kind: str, pks: Iterable[int]) -> None:
        self._held[kind].update(pks)

    def held(self, kind: str) -> BitMap:
        return self._held[kind]

    def keep_lock(self) -> None:
        self._keeps_lock = True

    @contextmanager
    def aside(self) -> Iterator[None]:
        if not (self._is_long and self.can_step_aside):
            yield
            return
        self._save_for_rollback()
        self.has_committed = True
        with self._turns.aside():
            yield

    def give_way(self, done: int, total: int) -> None:
        with self.aside():
            self._progress(done, total)

    def finish(self) -> None:
        was_pending = self.change_set.is_pending
        if was_pending:
            self.change_set.at = timezone.now()
            stop_pending(self.change_set)
        self.close(was_staged=was_pending)

    def _recorded(self, kind: str, step: int, entries: Sequence[LogEntry]) -> None:
        if self.only_creates:
            return
        self.hold(kind, (entry.pk for entry in entries))
        self.hold(holds.new(kind), (entry.pk for entry in entries if entry.before is None))
        self.hold(holds.REACH, (entry.scope for entry in entries if entry.scope))
        if stamps := {str(entry.pk): entry.former_stamps for entry in entries if entry.former_stamps}:
            self._unsaved_stamps.append(FormerStamps(change_set=self.change_set, step=step, stamps=stamps))

    def _save_for_rollback(self) -> None:
        for kind, keys in self._held.items():
            if len(keys) > self._saved_holds.get(kind, 0):
                holds.save(self.change_set, kind, keys)
                self._saved_holds[kind] = len(keys)
        FormerStamps.objects.bulk_create(self._unsaved_stamps)
        self._unsaved_stamps = []


@contextmanager
def changing_in_turns(
    by: By,
    action: str,
    right: Right,
    institution_id: int | None = None,
    subject: str = "",
    progress: Progress = no_progress,
) -> Iterator[Log]:
    """`changing` for an operation that may touch many units. Whatever is raised inside must end it.

    Others can write wherever the log steps aside, so hold all that has been read and must stay as it is.
    Called inside an operation that does not take turns, it takes none either.
    """
    require(by, right, institution_id)
    if outer := open_log():
        if outer.can_step_aside:
            yield outer
        else:
            with changing(by, action, right, institution_id, subject):
                yield outer
        return
    turns = Turns()
    with catching_up(), ExitStack() as locks, ExitStack() as rollback, turns.turn():
        log = LongLog(by, open_change_set(by, action, right, institution_id, subject), turns, locks, progress)
        rollback.enter_context(_rolled_back_on_failure(log))
        with recording_into(log):
            yield log
        log.finish()


class Stage:
    """An import, which first makes what is new in batches that hold nothing."""

    def __init__(self, log: LongLog, turns: Turns) -> None:
        self.log, self._turns = log, turns

    @contextmanager
    def batch(self) -> Iterator[Log]:
        """A transaction that only creates things. Changes to what exists belong in `last_batch`."""
        self.log.only_creates = True
        self._turns.seconds_between_pauses = 1.0  # more pauses would slow a first import noticeably
        with self._turns.turn(), recording_into(self.log):
            yield self.log

    @contextmanager
    def last_batch(self) -> Iterator[Log]:
        """It may take turns, as `changing_in_turns` does."""
        self.log.only_creates = False
        self._turns.seconds_between_pauses = BETWEEN_PAUSES
        with self._turns.turn(), recording_into(self.log):
            yield self.log
            self.log.finish()


@contextmanager
def staged(
    by: By,
    action: str,
    right: Right,
    institution_id: int | None = None,
    subject: str = "",
    progress: Progress = no_progress,
) -> Iterator[Stage]:
    require(by, right, institution_id)
    discard_abandoned()
    turns = Turns()
    with catching_up(), ExitStack() as locks:
        log = LongLog(by, open_change_set(by, action, right, institution_id, subject), turns, locks, progress)
        log.begin_pending()
        log.has_committed = True
        with _rolled_back_on_failure(log):
            yield (stage := Stage(log, turns))
            if log.change_set.is_pending:
                with stage.last_batch():
                    pass


@contextmanager
def _rolled_back_on_failure(log: LongLog) -> Iterator[None]:
    pk = log.change_set.pk
    try:
        yield
    except BaseException:
        if log.has_committed:
            with suppress(DatabaseError, InterfaceError):  # then `discard_abandoned` will see to it
                discard(pk)
        raise
