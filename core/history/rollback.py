"""Takes back what a pending change set has written, when it fails or its process has died."""

import time
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass
from typing import Any, TypeVar

from django.db import connection, transaction
from django.db.models import QuerySet

from core.accounts.rights import SYSTEM
from core.db.bulk import among, update_rows
from core.db.events import publish
from core.db.locks import is_locked
from core.db.projections import catching_up
from core.db.turns import Turns
from core.errors import Refused
from core.history.holds import Held
from core.history.kinds import State, TrackedKind, kind_named
from core.history.recording import Log, recording_into
from core.models import Change, ChangeSet, Hold

T = TypeVar("T")


@dataclass(frozen=True)
class StoppedPending:
    """A change set is complete, or has been rolled back."""

    pk: int


@dataclass(frozen=True)
class StampsPutBack:
    """A rollback has given these objects their former times of change."""

    kind: str
    pks: Collection[int]


def lock_name(pk: int) -> str:
    """The lock that the writer of a pending change set holds for as long as it lives."""
    return f"change-set-{pk}"


def stop_pending(change_set: ChangeSet) -> None:
    change_set.is_pending = False
    change_set.save()
    change_set.holds.all().delete()
    change_set.former_stamps.all().delete()
    publish(StoppedPending(change_set.pk))


def discard_abandoned() -> None:
    """Take away what long operations wrote before their process died."""
    for pk in list(ChangeSet.objects.filter(is_pending=True).values_list("pk", flat=True)):
        if not is_locked(lock_name(pk)):
            discard(pk)


def patiently(work: Callable[[], T], gives_up: Callable[[], bool] = lambda: False) -> T:
    """For programs, which would rather wait for a long write than be refused. `work` may be begun several times."""
    while True:
        try:
            return work()
        except Held as held:
            while Hold.objects.filter(change_set=held.holder).exists():
                if connection.in_atomic_block or gives_up():  # the holder needs the lock of our transaction
                    raise
                time.sleep(0.2)
                discard_abandoned()


def discard(pk: int) -> None:
    """A step at a time, from the last. One that cannot be taken back stays in force, and so in the history."""
    turns, staying = Turns(), set[int]()
    with catching_up():
        while True:
            with turns.turn():
                change_set = ChangeSet.objects.filter(pk=pk, is_pending=True).first()
                if change_set is None:
                    return
                last = change_set.changes.exclude(step__in=staying).order_by("-step").first()
                if last is None:
                    _end(change_set)
                    return
                try:
                    _discard_step(change_set, last.step, kind_named(last.kind))
                except Refused:
                    staying.add(last.step)


def _end(change_set: ChangeSet) -> None:
    change_set.size, change_set.undoes, change_set.is_reversal = change_set.changes.count(), None, False
    stop_pending(change_set)
    if not change_set.size:
        change_set.delete()


@transaction.atomic
def _discard_step(change_set: ChangeSet, step: int, kind: TrackedKind) -> None:
    changes = change_set.changes.filter(step=step)
    if former := _former_states(kind, changes.exclude(action=Change.Action.CREATE)):
        as_an_undo = ChangeSet(pk=change_set.pk, undoes=change_set, institution_id=change_set.institution_id)
        with recording_into(_Unrecorded(SYSTEM, as_an_undo)) as log:
            kind.put(log, former)
        for note in change_set.former_stamps.filter(step=step):
            _put_stamps_back(kind, note.stamps)
    if created := dict(changes.filter(action=Change.Action.CREATE).values_list("object_id", "pk")):
        later = Change.objects.filter(kind=kind.name, object_id__in=among(created), pk__gt=min(created.values()))
        with recording_into(_Unrecorded(SYSTEM, change_set)) as log:
            _remove_created(log, kind, list(created), later.exclude(change_set=change_set))
    changes.delete()


def _former_states(kind: TrackedKind, changes: QuerySet[Change]) -> dict[int, State]:
    before = {pk: state or {} for pk, state in changes.order_by("pk").values_list("object_id", "before")}
    present = kind.load(before)
    return {
        pk: {key: value for key, value in (present.get(pk, {}) | state).items() if value is not None}
        for pk, state in before.items()
    }


def _put_stamps_back(kind: TrackedKind, stamps: Mapping[str, Mapping[str, Any]]) -> None:
    """A version does not go back, since a program may have read the later one."""
    versions = dict(kind.model._base_manager.filter(pk__in=among(map(int, stamps))).values_list("pk", "version"))
    fields: list[Any] = [kind.model._meta.get_field(column) for column in next(iter(stamps.values()))]
    rows = []
    for pk, version in versions.items():
        former = {**stamps[str(pk)], "version": max(version, stamps[str(pk)]["version"])}
        values = (field.get_db_prep_save(field.to_python(former[field.name]), connection) for field in fields)
        rows.append([*values, pk])
    update_rows(kind.model, [field.column for field in fields], rows)
    publish(StampsPutBack(kind.name, versions.keys()))


def _remove_created(log: Log, kind: TrackedKind, created: list[int], of_others: QuerySet[Change]) -> None:
    going = kind.existing(created) - kind.spared(created)
    if kind.is_hidden_while_staged:
        kind.remove(log, going)
        of_others.delete()  # a merge has reached them, and could never be undone without them
    else:
        _remove_unused(kind, log, sorted(going.difference(of_others.values_list("object_id", flat=True))))


def _remove_unused(kind: TrackedKind, log: Log, pks: list[int]) -> None:
    """Those that other work has come to need stay."""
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

    def refuse_if_held(self, wanted: object) -> None:
        """A rollback cannot wait."""

    def refuse_beside_long_write(self) -> None:
        pass
