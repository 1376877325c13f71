"""The visible part of a tree as a flat list of rows. Its cost follows what is shown, not the size of the collection."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property

from django.db.models import Count, QuerySet

from cataloguing.arranging.shelfmarks import repeated_among
from cataloguing.conservation.reach import barred_among
from cataloguing.description.levels import Audience
from cataloguing.materials.choosing import Materials
from cataloguing.materials.kinds import Material
from cataloguing.models import Unit
from cataloguing.models.unit import UnitQuerySet
from cataloguing.review.own_version import ACCEPTED, OwnVersion
from cataloguing.teamwork.states import WorkMarks, marks_of
from cataloguing.tree.short_marks import shortened
from cataloguing.tree.walking import Place
from cataloguing.visibility.restrictions import Restriction, RestrictionKind, restrictions_on
from core.dates import OPEN_END, OPEN_START
from core.db.bulk import among, chunks
from core.db.prepared import Prepared, Slot
from core.models import ChangeSet

SHOWN_WHOLE = 30
"""Up to this many siblings are all shown; of more, the ends and a slice around each unit in view."""
_AT_THE_ENDS, _AROUND = 3, 6
_COLUMNS = (
    *("parent", "position", "path", "level"),
    *("title", "shelfmark", "shelfmark_key", "date_text", "first_day", "last_day"),
)


@dataclass
class Viewpoint:
    """What a reader has in view: unfolded units, units to be shown among their siblings, and slices of children."""

    unfolded: set[int] = field(default_factory=set)
    revealed: set[int] = field(default_factory=set)
    slices: dict[int, list[range]] = field(default_factory=dict)


@dataclass(slots=True)
class TreeRow:
    unit: Unit
    depth: int
    number: int
    siblings: int
    children: int
    is_unfolded: bool = False
    is_repeated: bool = False
    is_not_to_be_issued: bool = False
    restrictions: list[Restriction] = field(default_factory=list)
    work: WorkMarks = field(default_factory=WorkMarks)
    material: Material | None = None
    mark: str = ""
    """The shelfmark, less the beginning that goes without saying."""

    @property
    def years(self) -> str:
        """All that a narrow row has room for: `1921` or `1921–48`."""
        days = (self.unit.first_day, self.unit.last_day)
        first, last = ("" if day in (None, OPEN_START, OPEN_END) else str(day // 10000) for day in days)
        return first if first == last else f"{first}–{last[2:] if first[:2] == last[:2] else last}"


@dataclass(slots=True)
class Gap:
    """Siblings that are not shown. They always lie between two that are."""

    depth: int
    start: int
    stop: int
    key: str

    @property
    def size(self) -> int:
        return self.stop - self.start


def outline(
    top: Unit, viewpoint: Viewpoint, own: OwnVersion = ACCEPTED, materials: Materials | None = None
) -> list[TreeRow | Gap]:
    """The row of `top`, followed by what is unfolded below it."""
    top, reader = own.of(top), (_RearrangedReader if own.moves else _Reader)(viewpoint, top, own)
    number, siblings = (reader.index_of(top) + 1, reader.count_in(top.parent_id)) if top.parent_id else (1, 1)
    lines = list(reader.lines_from(TreeRow(top, len(own.line(top.path)), number, siblings, reader.count_in(top.pk))))
    rows = [line for line in lines if isinstance(line, TreeRow)]
    own.of_all(row.unit for row in rows)
    collection = top.collection if top.parent_id else top
    _add_badges(rows, collection, materials or Materials(top.institution_id))
    _add_marks(rows, collection.shelfmark)
    return lines


class _Reader:
    def __init__(self, viewpoint: Viewpoint, top: Unit, own: OwnVersion) -> None:
        self.own = own
        self.has_pending, self.slices = bool(_pending_change_sets.first()), viewpoint.slices
        revealed = _shown_units(viewpoint.revealed, has_pending=self.has_pending)
        lines = [line for unit in revealed if top.pk in (line := own.line(unit.path))]
        self.unfolded = viewpoint.unfolded | {pk for line in lines for pk in line[:-1]}
        self.in_view: dict[int | None, list[Unit]] = defaultdict(list)
        for unit in _shown_units({pk for line in lines for pk in line}, has_pending=self.has_pending):
            self.in_view[own.moves.get(unit.pk, unit).parent_id].append(unit)

    def count_in(self, pk: int) -> int:
        return self.counts_in([pk]).get(pk, 0)

    def counts_in(self, pks: list[int]) -> dict[int, int]:
        return dict(_child_counts(pks, has_pending=self.has_pending))

    def children_of(self, pk: int, part: range) -> Iterable[int]:
        return _children.sliced(part, pk, has_pending=self.has_pending)

    def index_of(self, unit: Unit) -> int:
        return sum(_count_before(unit.parent_id, unit.position, unit.pk, has_pending=self.has_pending))

    def lines_from(self, row: TreeRow) -> Iterator[TreeRow | Gap]:
        row.is_unfolded = bool(row.children) and row.unit.pk in self.unfolded
        yield row
        if not row.is_unfolded:
            return
        shown = self._shown_children(row.unit.pk, row.children)
        counts = self.counts_in([unit.pk for unit in shown.values()])
        expected = previous = 0
        for index, unit in shown.items():
            if index > expected:
                yield Gap(row.depth + 1, expected, index, f"{previous}-{unit.pk}")
            yield from self.lines_from(TreeRow(unit, row.depth + 1, index + 1, row.children, counts.get(unit.pk, 0)))
            expected, previous = index + 1, unit.pk

    def _shown_children(self, pk: int, count: int) -> dict[int, Unit]:
        """By their place among all. Only the keys are sliced, so that skipped siblings are not read from the table."""
        places = {
            child: index
            for part in _merged(self._wanted(pk, count), count)
            for index, child in enumerate(self.children_of(pk, part), part.start)
        }
        units = {unit.pk: unit for unit in _shown_units(places, has_pending=False)}
        return {index: units[child] for child, index in places.items() if child in units}

    def _wanted(self, pk: int, count: int) -> Iterator[range]:
        if count <= SHOWN_WHOLE:
            yield range(count)
            return
        yield range(_AT_THE_ENDS if pk in self.in_view or pk in self.slices else SHOWN_WHOLE - _AT_THE_ENDS)
        yield range(count - _AT_THE_ENDS, count)
        yield from self.slices.get(pk, ())
        for unit in self.in_view.get(pk, ()):
            index = self.index_of(unit)
            yield range(index - _AROUND, index + _AROUND + 1)


class _RearrangedReader(_Reader):
    """For an account that has proposed moves. It reads all children of the units that these concern."""

    @cached_property
    def _rearranged(self) -> set[int | None]:
        former = Unit.stored.filter(pk__in=among(self.own.moves)).values_list("parent", flat=True)
        return {*former, *(place.parent_id for place in self.own.moves.values())}

    @cached_property
    def _all_children(self) -> Callable[[int], list[int]]:
        return cache(self.own.child_pks)

    def counts_in(self, pks: list[int]) -> dict[int, int]:
        return super().counts_in(pks) | {pk: len(self._all_children(pk)) for pk in pks if pk in self._rearranged}

    def children_of(self, pk: int, part: range) -> Iterable[int]:
        return (
            self._all_children(pk)[part.start : part.stop] if pk in self._rearranged else super().children_of(pk, part)
        )

    def index_of(self, unit: Unit) -> int:
        parent = self.own.moves.get(unit.pk, unit).parent_id
        if parent and parent in self._rearranged and unit.pk in (siblings := self._all_children(parent)):
            return siblings.index(unit.pk)
        return super().index_of(unit)


def _finished_units(has_pending: bool) -> UnitQuerySet:
    """While no import is being written, counting and skipping siblings needs the index alone."""
    return Unit.objects.all() if has_pending else Unit.stored.all()


@Prepared
def _pending_change_sets() -> QuerySet[ChangeSet, int]:
    return ChangeSet.objects.filter(is_pending=True).order_by().values_list("pk", flat=True)


@Prepared
def _shown_units(pks: Slot, *, has_pending: bool) -> QuerySet[Unit]:
    return _finished_units(has_pending).filter(pk__in=pks).only(*_COLUMNS)


@Prepared
def _children(parent: Slot, *, has_pending: bool) -> QuerySet[Unit, int]:
    return _finished_units(has_pending).children_of(parent).values_list("pk", flat=True)


@Prepared
def _child_counts(parents: Slot, *, has_pending: bool) -> QuerySet[Unit, tuple[int, int]]:
    return _finished_units(has_pending).filter(parent__in=parents).values_list("parent").annotate(Count("pk"))


@Prepared
def _count_before(parent: Slot, position: Slot, pk: Slot, *, has_pending: bool) -> QuerySet[Unit, int]:
    earlier = _finished_units(has_pending).siblings_before(Place(parent, position, pk)).order_by()
    return earlier.values("parent").annotate(count=Count("pk")).values_list("count", flat=True)


def _merged(parts: Iterable[range], count: int) -> list[range]:
    """In order and within bounds. A gap that would hide only a unit or two is closed."""
    merged: list[range] = []
    for start, stop in sorted((max(part.start, 0), min(part.stop, count)) for part in parts):
        if merged and start <= merged[-1].stop + 2:
            merged[-1] = range(merged[-1].start, max(stop, merged[-1].stop))
        elif start < stop:
            merged.append(range(start, stop))
    return merged


def _add_marks(rows: list[TreeRow], collections_shelfmark: str) -> None:
    siblings = defaultdict(list)
    for row in rows:
        siblings[row.unit.parent_id].append(row)
    for parent, group in siblings.items():
        shelfmarks = [row.unit.shelfmark for row in group]
        marks = shortened(shelfmarks, collections_shelfmark) if parent else shelfmarks
        for row, mark in zip(group, marks, strict=True):
            row.mark = mark


def _add_badges(rows: list[TreeRow], collection: Unit, materials: Materials) -> None:
    """Badges mark exceptions, so an internal collection says that in its own row alone."""
    work, is_internal = marks_of(row.unit.pk for row in rows), collection.audience == Audience.INTERNAL
    usual = Restriction(RestrictionKind.INTERNAL, is_inherited=True) if is_internal else None
    for chunk in chunks(rows):
        repeated = repeated_among((row.unit.shelfmark_key for row in chunk), collection.pk)
        of_units = materials.of_units([row.unit for row in chunk])
        restrictions = restrictions_on(row.unit.path for row in chunk)
        barred = barred_among({row.unit.pk: row.unit.path for row in chunk})
        for row in chunk:
            row.is_not_to_be_issued = row.unit.pk in barred
            row.is_repeated = row.unit.shelfmark_key in repeated
            row.work = work.get(row.unit.pk, row.work)
            row.material = of_units[row.unit.pk]
            row.restrictions = [one for one in restrictions[row.unit.path] if one != usual]
