"""The frame of every operation: one right, one transaction, one change set."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass
from typing import NamedTuple

from django.db import transaction

from core.accounts.rights import SYSTEM, By, Right, account_of, require
from core.db.bulk import insert_rows
from core.db.events import publish
from core.db.locks import lock_for_writing
from core.fields import dump
from core.history.kinds import State, fingerprint
from core.models import Change, ChangeSet

_COLUMNS = (
    "change_set_id",
    "step",
    "kind",
    "object_id",
    "action",
    "label",
    "scope",
    "former_scope",
    "owner",
    "head",
    "before",
    "after",
)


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


@dataclass(frozen=True)
class ChangeSetWritten:
    change_set: ChangeSet
    was_staged: bool
    """It was written in batches, and its units have been hidden until now."""


class Log:
    """The open change set, which the stores record into."""

    def __init__(self, by: By, change_set: ChangeSet) -> None:
        self.by, self.change_set = by, change_set
        self._step = 0

    @property
    def is_empty(self) -> bool:
        return not self.change_set.size

    @property
    def takes_back_own_work(self) -> bool:
        undone = self.change_set.undoes
        account = account_of(self.by)
        return bool(account and undone and self.change_set.is_reversal and undone.user_id == account.pk)

    @contextmanager
    def as_system(self) -> Iterator[None]:
        """For what follows by rule from a change, and may reach units that its author could not edit."""
        author, self.by = self.by, SYSTEM
        try:
            yield
        finally:
            self.by = author

    def record(self, kind: str, entries: Iterable[LogEntry]) -> None:
        self._step += 1
        rows = []
        for pk, label, before, after, scope, owner, head, former_scope in entries:
            if before is None:
                action, old, new = "create", None, dump(fingerprint(after or {}))
            elif after is None:
                action, old, new, head = "delete", dump(before), None, head or pk
            else:
                keys = [key for key in before | after if before.get(key) != after.get(key)]
                action, old, new = (
                    "update",
                    dump({k: before.get(k) for k in keys}),
                    dump({k: after.get(k) for k in keys}),
                )
            rows.append(
                (
                    self.change_set.pk,
                    self._step,
                    kind,
                    pk,
                    action,
                    label[:200],
                    scope,
                    former_scope,
                    owner,
                    head,
                    old,
                    new,
                )
            )
        insert_rows(Change, _COLUMNS, rows)
        self.change_set.size += len(rows)

    def close(self, *, was_staged: bool = False) -> None:
        """An operation that changed nothing leaves no change set."""
        if self.is_empty:
            ChangeSet.objects.filter(pk=self.change_set.pk).delete()
        else:
            self.change_set.save()
            publish(ChangeSetWritten(self.change_set, was_staged))


_open_log: ContextVar[Log | None] = ContextVar("open_log", default=None)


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
    with transaction.atomic():
        if outer := _open_log.get():
            yield outer
            return
        lock_for_writing()
        with recording_into(Log(by, open_change_set(by, action, right, institution_id, subject))) as log:
            yield log
        log.close()
