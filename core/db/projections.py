"""Projections: data that is derived from what was entered, and that can be checked against it and made anew.

`konvolut/listeners.py` lists them. A migration must not call their code, which later releases change. It leaves a mark:

    operations = [migrations.AddField(...), rebuild_afterwards("search")]

The mark goes in the transaction that rebuilds, so an upgrade that is cut short goes on at the next start.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from django.db import migrations, models, transaction

from core.db.bulk import Values, among
from core.db.events import Listener
from core.db.locks import lock_for_writing, snapshot
from core.models import Counter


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


_MARK = "outdated:"
_PROJECTIONS: list[Projection] = []
_UPGRADES: dict[str, Callable[[], None]] = {}


def install_projections(projections: Iterable[Projection], upgrades: Mapping[str, Callable[[], None]]) -> None:
    _PROJECTIONS[:] = projections
    _UPGRADES.update(upgrades)


def find_damage() -> list[Damage]:
    """Others can save meanwhile: the snapshot shows none of their work in progress."""
    with snapshot():
        return [damage for projection in _PROJECTIONS for damage in projection.verify()]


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
