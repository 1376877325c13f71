"""Puts off the derived data of many units, so that the write which outdates it is short.

The backlog is saved in the transaction of that write, and `projections.catch_up` works it off in turns.
"""

from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass

from django.db.models import QuerySet
from pyroaring import BitMap

from core.db import turns
from core.db.prepared import Prepared, Slot
from core.models import Backlog


@dataclass
class Watch:
    has_grown: bool = False


_watch: ContextVar[Watch | None] = ContextVar("backlog_watch", default=None)


@Prepared
def _stored(projection: Slot) -> QuerySet[Backlog, bytes | memoryview]:
    return Backlog.objects.filter(pk=projection).values_list("units", flat=True)


def of(projection: str) -> BitMap:
    stored = _stored.first(projection)
    return BitMap.deserialize(bytes(stored)) if stored else BitMap()


def add(projection: str, pks: Iterable[int]) -> None:
    if added := BitMap(pks):
        _save(projection, of(projection) | added)
        if watch := _watch.get():
            watch.has_grown = True


def few_or_later(projection: str, pks: Collection[int]) -> Collection[int]:
    """The units to see to at once: all of them, or none if they are many and have gone into the backlog."""
    if not turns.is_many(len(pks)):
        return pks
    add(projection, pks)
    return ()


def take(projection: str) -> list[int]:
    """The units for one turn."""
    waiting = of(projection)
    taken = waiting[: turns.IN_ONE_TURN]
    _save(projection, waiting - taken)
    return list(taken)


def size() -> int:
    return sum(len(BitMap.deserialize(bytes(units))) for units in Backlog.objects.values_list("units", flat=True))


@contextmanager
def watching() -> Iterator[Watch]:
    """Tells whether the block has put something off. Only the outermost watcher learns of it, and must see to it."""
    if _watch.get():
        yield Watch()
        return
    token = _watch.set(watch := Watch())
    try:
        yield watch
    finally:
        _watch.reset(token)


def _save(projection: str, pks: BitMap) -> None:
    if pks:
        pks.run_optimize()
        Backlog(projection, pks.serialize()).save()
    else:
        Backlog.objects.filter(pk=projection).delete()
