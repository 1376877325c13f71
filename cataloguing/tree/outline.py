"""The visible part of a tree as a flat list of rows. Its cost follows what is shown, not the size of the collection."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any, ClassVar

from django.db.models import Count, Q

from cataloguing.arranging.shelfmarks import repeated_among
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet, pks_on
from cataloguing.visibility.restrictions import Restriction, restrictions_on
from core.dates import OPEN_END, OPEN_START
from core.db.bulk import chunks
from core.models import ChangeSet

SHOWN_WHOLE = 30
"""Up to this many siblings are all shown; of more, the ends and a slice around each unit in view."""
_AT_THE_ENDS, _AROUND = 3, 6
_COLUMNS = ("pk", "path", "level", "title", "shelfmark", "shelfmark_key", "date_text", "first_day", "last_day")


@dataclass
class Viewpoint:
    """What a reader has in view: unfolded units, units to be shown among their siblings, and slices of children."""

    unfolded: set[int] = field(default_factory=set)
    revealed: set[int] = field(default_factory=set)
    slices: dict[int, list[range]] = field(default_factory=dict)


@dataclass(slots=True)
class TreeRow:
    is_gap: ClassVar[bool] = False
    pk: int
    depth: int
    number: int
    siblings: int
    children: int = 0
    is_unfolded: bool = False
    is_repeated: bool = False
    restrictions: list[Restriction] = field(default_factory=list)
    unit: dict[str, Any] = field(default_factory=dict)

    @property
    def years(self) -> str:
        """All that a narrow row has room for: `1921` or `1921–48`."""
        days = (self.unit["first_day"], self.unit["last_day"])
        first, last = ("" if day in (None, OPEN_START, OPEN_END) else str(day // 10000) for day in days)
        return first if first == last else f"{first}–{last[2:] if first[:2] == last[:2] else last}"


@dataclass(slots=True)
class Gap:
    """Siblings that are not shown. They always lie between two that are."""

    is_gap: ClassVar[bool] = True
    depth: int
    start: int
    stop: int
    key: str

    @property
    def size(self) -> int:
        return self.stop - self.start


def outline(top: Unit, viewpoint: Viewpoint) -> list[TreeRow | Gap]:
    """The row of `top`, followed by what is unfolded below it."""
    units = _finished_units()
    reader = _Reader(units, viewpoint, top)
    number, siblings = (_index_of(units, top.parent_id, top.position, top.pk) + 1, 0) if top.parent_id else (1, 1)
    first = TreeRow(top.pk, top.depth + 1, number, siblings or units.filter(parent=top.parent_id).count())
    first.children = reader.count_children([top.pk]).get(top.pk, 0)
    lines = list(reader.lines_from(first))
    _fill_in([line for line in lines if isinstance(line, TreeRow)], top.collection_id)
    return [line for line in lines if isinstance(line, Gap) or line.unit]


def _finished_units() -> UnitQuerySet:
    """While no import is being written, counting and skipping siblings needs the index alone."""
    return Unit.objects.all() if ChangeSet.objects.filter(is_pending=True).exists() else Unit.stored.all()


def _index_of(units: UnitQuerySet, parent_id: int | None, position: int, pk: int) -> int:
    return units.filter(Q(position__lt=position) | Q(pk__lt=pk), parent=parent_id, position__lte=position).count()


class _Reader:
    def __init__(self, units: UnitQuerySet, viewpoint: Viewpoint, top: Unit) -> None:
        self.units, self.slices = units, viewpoint.slices
        paths = units.filter(pk__in=viewpoint.revealed).values_list("path", flat=True)
        lines = [pks_on(path) for path in paths if path.startswith(top.path)]
        self.unfolded = viewpoint.unfolded | {pk for line in lines for pk in line[:-1]}
        self.in_view: dict[int | None, list[tuple[int, int]]] = defaultdict(list)
        on_lines = units.filter(pk__in={pk for line in lines for pk in line})
        for parent, position, pk in on_lines.values_list("parent", "position", "pk"):
            self.in_view[parent].append((position, pk))

    def count_children(self, pks: Collection[int]) -> dict[int, int]:
        counts = (self.units.filter(parent__in=c).values_list("parent").annotate(Count("pk")) for c in chunks(pks))
        return {parent: count for rows in counts for parent, count in rows}

    def lines_from(self, row: TreeRow) -> Iterator[TreeRow | Gap]:
        row.is_unfolded = bool(row.children) and row.pk in self.unfolded
        yield row
        if not row.is_unfolded:
            return
        children = self.units.filter(parent=row.pk).in_order().values_list("pk", flat=True)
        shown = [
            (index, pk)
            for part in _merged(self._wanted(row), row.children)
            for index, pk in enumerate(children[part.start : part.stop], part.start)
        ]
        counts = self.count_children([pk for _index, pk in shown])
        expected = previous = 0
        for index, pk in shown:
            if index > expected:
                yield Gap(row.depth + 1, expected, index, f"{previous}-{pk}")
            yield from self.lines_from(TreeRow(pk, row.depth + 1, index + 1, row.children, counts.get(pk, 0)))
            expected, previous = index + 1, pk

    def _wanted(self, row: TreeRow) -> Iterator[range]:
        if row.children <= SHOWN_WHOLE:
            yield range(row.children)
            return
        yield range(_AT_THE_ENDS if row.pk in self.in_view or row.pk in self.slices else SHOWN_WHOLE - _AT_THE_ENDS)
        yield range(row.children - _AT_THE_ENDS, row.children)
        yield from self.slices.get(row.pk, ())
        for position, pk in self.in_view.get(row.pk, ()):
            index = _index_of(self.units, row.pk, position, pk)
            yield range(index - _AROUND, index + _AROUND + 1)


def _merged(parts: Iterable[range], count: int) -> list[range]:
    """In order and within bounds. A gap that would hide only a unit or two is closed."""
    merged: list[range] = []
    for start, stop in sorted((max(part.start, 0), min(part.stop, count)) for part in parts):
        if merged and start <= merged[-1].stop + 2:
            merged[-1] = range(merged[-1].start, max(stop, merged[-1].stop))
        elif start < stop:
            merged.append(range(start, stop))
    return merged


def _fill_in(rows: list[TreeRow], collection_id: int) -> None:
    for chunk in chunks(rows):
        found = Unit.stored.filter(pk__in=[row.pk for row in chunk]).values(*_COLUMNS)
        units = {unit["pk"]: unit for unit in found}
        repeated = repeated_among((unit["shelfmark_key"] for unit in units.values()), collection_id)
        restrictions = restrictions_on(unit["path"] for unit in units.values())
        for row in chunk:
            row.unit = units.get(row.pk, {})
            row.is_repeated = row.unit.get("shelfmark_key") in repeated
            row.restrictions = restrictions.get(row.unit.get("path", ""), [])
