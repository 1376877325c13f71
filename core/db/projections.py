"""Projections: data that is derived from what was entered, and that can be checked against it and made anew.

`konvolut/listeners.py` lists them. A migration must not call their code, which later releases change. It leaves a mark:

    operations = [migrations.AddField(...), rebuild_afterwards("search")]

The mark goes in the transaction that rebuilds, so an upgrade that is cut short goes on at the next start.
"""

import logging
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from django.db import connection, migrations, models, transaction

from core.db import backlog
from core.db.bulk import Values, among
from core.db.events import Listener
from core.db.locks import holding_lock, is_locked, lock_for_writing, snapshot
from core.db.turns import Turns
from core.errors.faults import FAULTS
from core.models import Backlog, Counter
from core.progress import Progress, no_progress

logger = logging.getLogger(__name__)


@dataclass(frozen=True)
class Damage:
    message: str
    is_derivable: bool = True


@dataclass(frozen=True)
class Projection:
    name: str
    """Migrations name it, so it stays."""
    apply: Sequence[Listener]
    rebuild: Callable[[], None]
    """Runs under the write lock."""
    verify: Callable[[], Iterable[Damage]]
    """Only reads."""
    catch_up: Callable[[Collection[int]], None] | None = None
    """Sees to some of the units that it has put into its `backlog`."""


_MARK = "outdated:"
_CATCHING_UP = "catching-up"
_PROJECTIONS: list[Projection] = []
_UPGRADES: dict[str, Callable[[], None]] = {}


def install_projections(projections: Iterable[Projection], upgrades: Mapping[str, Callable[[], None]]) -> None:
    _PROJECTIONS[:] = projections
    _UPGRADES.update(upgrades)


def find_damage() -> list[Damage]:
    """Others can save meanwhile: the snapshot shows none of their work in progress."""
    while True:
        catch_up()
        with snapshot():
            if not Backlog.objects.exists():
                return [damage for projection in _PROJECTIONS for damage in projection.verify()]


def catch_up(progress: Progress = no_progress) -> None:
    """Work off the backlogs in turns, in the order of the projections. A second caller waits for the first."""
    if not Backlog.objects.exists():
        return
    turns, done = Turns(), 0
    # Whoever is in a transaction has the write lock, for which the first caller may be waiting.
    with nullcontext() if connection.in_atomic_block else holding_lock(_CATCHING_UP):
        while left := backlog.size():
            progress(done, done + left)
            with turns.turn():
                done += _catch_up_a_little()


def _catch_up_a_little() -> int:
    for projection in _PROJECTIONS:
        if projection.catch_up and (pks := backlog.take(projection.name)):
            projection.catch_up(pks)
            return len(pks)
    return 0


def catch_up_unless_under_way() -> None:
    if Backlog.objects.exists() and not is_locked(_CATCHING_UP):
        catch_up()


@contextmanager
def catching_up() -> Iterator[None]:
    """Around a write, which may put something off."""
    with backlog.watching() as watch:
        try:
            yield
        finally:  # a rollback puts things off too
            if watch.has_grown:
                with outlasting_faults():
                    catch_up()


@contextmanager
def outlasting_faults() -> Iterator[None]:
    """For catching up after a write. That is saved by then, and must not seem to have failed."""
    try:
        yield
    except FAULTS:
        logger.exception("Derived data is behind until a worker catches up")


def repair() -> list[Damage]:
    """Make all derived data anew, and give the damage that is left."""
    with transaction.atomic():
        lock_for_writing()
        for projection in _PROJECTIONS:
            projection.rebuild()
    return find_damage()


def wrong_owners(
    model: type[models.Model], columns: Sequence[str], owners: Collection[int], expected: Iterable[Values]
) -> set[int]:
    """Those owners whose rows in a derived table are not the expected ones. The first column holds the owner's key."""
    stored = model._base_manager.filter(**{f"{columns[0]}__in": among(list(owners))}).values_list(*columns)
    return {owner for owner, *_rest in set(stored) ^ set(map(tuple, expected))}


def rebuild_afterwards(name: str) -> migrations.RunPython:
    """`name` is that of an upgrade step or of a projection. The projections after that are rebuilt too."""

    def mark(apps: Any, _editor: Any) -> None:
        apps.get_model("core", "Counter").objects.get_or_create(name=_MARK + name)

    return migrations.RunPython(mark, migrations.RunPython.noop)


def is_anything_outdated() -> bool:
    return Counter.objects.filter(name__in=list(_steps())).exists()


def rebuild_outdated() -> None:
    marks = [_MARK + projection.name for projection in _PROJECTIONS]
    following = dict(pairwise(marks))
    for mark, step in _steps().items():
        with transaction.atomic():
            lock_for_writing()
            removed, _by_model = Counter.objects.filter(name=mark).delete()
            if removed:
                step()
                if mark in following:
                    Counter.objects.get_or_create(name=following[mark])


def _steps() -> dict[str, Callable[[], None]]:
    steps = _UPGRADES | {projection.name: projection.rebuild for projection in _PROJECTIONS}
    return {_MARK + name: step for name, step in steps.items()}
