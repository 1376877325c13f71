"""All that lies in a box: the units that name it, and those below them that name no other."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import NamedTuple

from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit
from core.db.bulk import among
from core.text.folding import gapless_key

_COLUMNS = ("pk", "parent", "position", "level", "shelfmark")


class Inside(NamedTuple):
    pk: int
    parent_id: int | None
    position: int
    level: str
    shelfmark: str
    depth: int = 0
    """How far it lies below the unit that names the box."""


def units_in(boxes: Collection[int]) -> dict[int, list[Inside]]:
    """For each box the units that name it by shelfmark, each followed by its heirs. It takes a query for each level."""
    naming = Unit.objects.filter(shelvings__box__in=among(boxes)).order_by("shelfmark_key", "parent_id", "position")
    tops: dict[int, list[Inside]] = {pk: [] for pk in boxes}
    for box, *values in naming.values_list("shelvings__box", *_COLUMNS):
        tops[box].append(Inside(*values))
    heirs = _heirs_below({unit.pk for units in tops.values() for unit in units})
    return {box: _with_heirs(units, heirs) for box, units in tops.items()}


def shelfmarks_of(units: Collection[Inside]) -> str:
    """The first and the last, of the files and items if there are any."""
    marked = [unit for unit in units if unit.shelfmark]
    documents = [unit for unit in marked if unit.level in DOCUMENT_LEVELS]
    return first_to_last(unit.shelfmark for unit in documents or marked)


def first_to_last(shelfmarks: Iterable[str]) -> str:
    marks = sorted(filter(None, shelfmarks), key=gapless_key)
    return " – ".join(dict.fromkeys(marks[:1] + marks[-1:]))


def _heirs_below(parents: Collection[int]) -> dict[int | None, list[Inside]]:
    heirs = defaultdict(list)
    while parents:
        children = Unit.objects.filter(parent__in=among(parents), shelvings=None)
        level = [Inside(*values) for values in children.in_order().values_list(*_COLUMNS)]
        for unit in level:
            heirs[unit.parent_id].append(unit)
        parents = [unit.pk for unit in level]
    return heirs


def _with_heirs(tops: list[Inside], heirs: dict[int | None, list[Inside]]) -> list[Inside]:
    found, waiting = [], tops[::-1]
    while waiting:
        found.append(unit := waiting.pop())
        waiting += (heir._replace(depth=unit.depth + 1) for heir in reversed(heirs.get(unit.pk, ())))
    return found
