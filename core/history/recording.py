"""The frame of every operation: one right, one transaction, one change set."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple, TypeVar, cast

from django.db import transaction

from core.accounts.rights import SYSTEM, By, Right, account_of, require
from core.db.bulk import insert_rows
from core.db.events import publish
from core.db.locks import lock_for_writing
from core.db.projections import catching_up
from core.fields import dump
from core.history import holds
from core.history.kinds import State, Whole, fingerprint, kind_named
from core.models import Change, ChangeSet

_COLUMNS = (
    *("change_set_id", "step", "kind", "object_id", "label", "scope", "former_scope", "owner"),
    *("action", "head", "before", "after"),
)
_COLUMNS_OF_PARTS = (*_COLUMNS, "part_of", "former_part_of", "part_number")
W = TypeVar("W", bound=Callable[[], None])


class LogEntry(NamedTuple):
    """One object before and after a write; None where it does not exist."""

    pk: int
    label: str
    before: State | None
    after: State | None
    scope: int | None = None
    owner: int | None = None
    head: int | None = None
    former_scope: int | None = None
    former_stamps: State | None = None
    """Its `version` and its times of change, by column. They are no part of a state, but a rollback restores them."""


@dataclass(frozen=True)
class ChangeSetWritten:
    change_set: ChangeSet
    was_staged: bool
    """It was written in batches, and its units have been hidden until now."""


@dataclass(frozen=True)
class BroughtBack:
    """An undo or a restoring has written all its values from the history. Its change set is still open."""

    change_set: ChangeSet


class Log:
    """The open change set, which the stores record into.

    The methods for taking turns do nothing here. `core.history.staging` has the log that does take turns.
    """

    def __init__(self, by: By, change_set: ChangeSet) -> None:
        self.by, self.change_set = by, change_set
        self._step = 0
        self.is_deleting_dependants = False
        self._watchers: dict[object, Callable[[], None]] = {}

    @property
    def is_empty(self) -> bool:
        return not self.change_set.size

    @property
    def takes_back_own_work(self) -> bool:
        undone = self.change_set.undoes
        account = account_of(self.by)
        return bool(account and undone and self.change_set.is_reversal and undone.user_id == account.pk)

    @property
    def reaches_all_institutions(self) -> bool:
        """Work on shared records and listed terms reaches all that use them, and so does its undo."""
        return self.change_set.right in (Right.MANAGE_RECORDS, Right.ADMINISTER)

    @contextmanager
    def as_system(self) -> Iterator[None]:
        """For what follows by rule from a change, and may reach units that its author could not edit."""
        author, self.by = self.by, SYSTEM
        try:
            yield
        finally:
            self.by = author

    @contextmanager
    def deleting_dependants(self) -> Iterator[None]:
        """What is deleted here goes because of another object, and does not stand in the trash by itself."""
        former, self.is_deleting_dependants = self.is_deleting_dependants, True
        try:
            yield
        finally:
            self.is_deleting_dependants = former

    @property
    def is_import(self) -> bool:
        """Or the undo of one, which takes the same right."""
        return self.change_set.right in (Right.IMPORT_EXPORT, Right.IMPORT_NEW)

    def caution(self, text: str) -> None:
        """Tell whoever reports this change set of something that its author may not have meant."""
        self.change_set.cautions[text] = None

    def watcher(self, kind: Callable[["Log"], W]) -> W:
        """This change set's one object of a kind. It is called when all is written, and may then only `caution`."""
        if kind not in self._watchers:
            self._watchers[kind] = kind(self)
        return cast(W, self._watchers[kind])

    def require(self, right: Right, institution_ids: Iterable[int | None]) -> None:
        if not self.reaches_all_institutions:
            for institution_id in set(institution_ids):
                require(self.by, right, institution_id)

    def record(self, kind: str, entries: Iterable[LogEntry]) -> None:
        entries = list(entries)
        scopes = (scope for entry in entries for scope in (entry.scope, entry.former_scope))
        self.refuse_if_held({kind: (entry.pk for entry in entries), holds.SCOPES: scopes})
        self._step += 1
        step = (self.change_set.pk, self._step, kind)
        rows = [(*step, e.pk, e.label[:200], e.scope, e.former_scope, e.owner, *self._deed(e)) for e in entries]
        if whole := kind_named(kind).whole:
            places = _places_in(whole, entries)
            insert_rows(Change, _COLUMNS_OF_PARTS, [(*row, *place) for row, place in zip(rows, places, strict=True)])
        else:
            insert_rows(Change, _COLUMNS, rows)
        self.change_set.size += len(rows)
        self._recorded(kind, self._step, entries)

    def _recorded(self, kind: str, step: int, entries: Sequence[LogEntry]) -> None:
        pass

    def refuse_if_held(self, wanted: Mapping[str, Iterable[int | None]]) -> None:
        holds.refuse_if_held(wanted, apart_from=self.change_set.pk)

    def refuse_beside_long_write(self) -> None:
        holds.refuse_if_anything_is_held(apart_from=self.change_set.pk)

    @property
    def can_step_aside(self) -> bool:
        return False

    def takes_turns_for(self, units: int) -> bool:
        """Whether so many units are to be written in turns. After a first yes, that goes for any number."""
        return False

    def hold(self, kind: str, pks: Iterable[int]) -> None:
        """Keep others from changing these while the log steps aside. What it has recorded is held anyway."""

    def held(self, kind: str) -> Iterable[int]:
        return ()

    def aside(self) -> AbstractContextManager[None]:
        """Commit, and let others write during this block, which only reads."""
        return nullcontext()

    def give_way(self, done: int, total: int) -> None:
        """Commit, report progress, and let in those who are waiting."""

    def keep_lock(self) -> None:
        """Step aside no more, since nobody must see the state that has now been reached."""

    def _deed(self, entry: LogEntry) -> tuple[str, int | None, str | None, str | None]:
        """A change's `action`, `head`, `before` and `after`."""
        before, after = entry.before, entry.after
        if before is None:
            return "create", entry.head, None, dump(fingerprint(after or {}))
        if after is None:
            return "delete", None if self.is_deleting_dependants else entry.head or entry.pk, dump(before), None
        keys = [key for key in before | after if before.get(key) != after.get(key)]
        return "update", entry.head, dump({k: before.get(k) for k in keys}), dump({k: after.get(k) for k in keys})

    def close(self, *, was_staged: bool = False) -> None:
        """An operation that changed nothing leaves no change set."""
        if self.is_empty:
            ChangeSet.objects.filter(pk=self.change_set.pk).delete()
        else:
            for watcher in self._watchers.values():
                watcher()
            self.change_set.save()
            publish(ChangeSetWritten(self.change_set, was_staged))


def _places_in(whole: Whole, entries: Sequence[LogEntry]) -> Iterator[tuple[int | None, int | None, int]]:
    """Each change's `part_of`, `former_part_of` and `part_number`."""
    counts = Counter[int | None]()
    for entry in entries:
        keys = [state.get(whole.key) for state in (entry.after, entry.before) if state]
        yield keys[0], keys[-1] if keys[-1] != keys[0] else None, min(counts[key] for key in keys)
        counts.update(set(keys))


_open_log: ContextVar[Log | None] = ContextVar("open_log", default=None)


def open_log() -> Log | None:
    return _open_log.get()


def open_change_set(by: By, action: str, right: Right, institution_id: int | None, subject: str) -> ChangeSet:
    return ChangeSet.objects.create(
        user=account_of(by),
        user_name=by.display_name,
        action=action,
        subject=subject[:200],
        right=right,
        institution_id=institution_id,
    )


@contextmanager
def recording_into(log: Log) -> Iterator[Log]:
    token = _open_log.set(log)
    try:
        yield log
    finally:
        _open_log.reset(token)


@contextmanager
def changing(by: By, action: str, right: Right, institution_id: int | None = None, subject: str = "") -> Iterator[Log]:
    """Check the right, wait for other writers, and record all that is stored inside as one change set.

    `action` is a message id (mark it with `gettext_noop`). An operation called inside another joins its change set.
    Read what you are about to change inside the block: what was read before may be out of date.
    """
    require(by, right, institution_id)
    with catching_up(), transaction.atomic():
        if outer := open_log():
            yield outer
            return
        lock_for_writing()
        with recording_into(Log(by, open_change_set(by, action, right, institution_id, subject))) as log:
            yield log
        log.close()
