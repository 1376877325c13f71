"""Counts how far a collection has been described, in one pass over its units."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from cataloguing.description.completeness import core_elements
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import DOCUMENT_LEVELS, Level
from cataloguing.models import Unit
from cataloguing.tree.walking import path_step
from cataloguing.visibility.closure import today
from cataloguing.visibility.gate import public_units
from core.dates import OPEN_END, OPEN_START
from core.elements.declaration import Element

_MOST_PARTS = 30


@dataclass
class Tally:
    total: int = 0
    lacking: int = 0

    @property
    def complete(self) -> int:
        return self.total - self.lacking

    @property
    def percent(self) -> int:
        """Rounded down, so that 100 means all. What is empty is not complete."""
        return self.complete * 100 // self.total if self.total else 0


def _counts(level: str, missing: str) -> bool:
    """A heading describes nothing, so having a title earns it no share in what is complete."""
    return level != Level.CLASS or bool(missing)


@dataclass
class Overview:
    collection: Unit
    closed: int = 0
    years: set[int] = field(default_factory=set)
    _states: Counter[tuple[str, str]] = field(default_factory=Counter)
    _parts: defaultdict[str, Tally] = field(default_factory=lambda: defaultdict(Tally))
    """By the step that follows the collection's in a path."""
    _shelfmarks: Counter[str] = field(default_factory=Counter)

    def __post_init__(self) -> None:
        now, units = today(), Unit.objects.filter(collection=self.collection)
        rows = units.values_list("path", "level", "missing", "closed_until", "first_day", "last_day", "shelfmark_key")
        for path, level, missing, closed_until, first, last, shelfmark in rows.iterator(5000):
            self._states[level, missing] += 1
            part = self._parts[path.split("/", 2)[1]]
            part.total += _counts(level, missing)
            part.lacking += bool(missing)
            self._shelfmarks[shelfmark] += 1
            self.closed += closed_until >= now
            self.years.update(day // 10000 for day in (first, last) if day and day not in (OPEN_START, OPEN_END))

    @cached_property
    def whole(self) -> Tally:
        counted = sum(count for state, count in self._states.items() if _counts(*state))
        return Tally(counted, sum(count for (_level, missing), count in self._states.items() if missing))

    @property
    def size(self) -> int:
        return self._states.total()

    @property
    def is_empty(self) -> bool:
        return not any(level in DOCUMENT_LEVELS for level, _missing in self._states)

    @property
    def period(self) -> str:
        return "–".join(map(str, sorted({min(self.years), max(self.years)}))) if self.years else ""

    @cached_property
    def public(self) -> int:
        return public_units().filter(collection=self.collection).count()

    @property
    def repeated(self) -> int:
        return sum(count for key, count in self._shelfmarks.items() if key and count > 1)

    def levels(self) -> list[tuple[Level, int]]:
        counts = ((level, sum(n for (at, _missing), n in self._states.items() if at == level)) for level in Level)
        return [(level, count) for level, count in counts if count and level != Level.COLLECTION]

    def elements(self) -> list[tuple[Element, Tally]]:
        """Each core element, counted among the units whose level asks for it."""
        tallies = {name: Tally() for name in ELEMENTS}
        for (level, missing), count in self._states.items():
            for name in core_elements(level) if _counts(level, missing) else ():
                tallies[name].total += count
                tallies[name].lacking += count * (name in missing.split())
        return [(ELEMENTS[name], tally) for name, tally in tallies.items() if tally.total]

    def parts(self) -> list[tuple[Unit, Tally]]:
        """The groups directly below the collection."""
        groups = Unit.objects.children_of(self.collection.pk).exclude(level=Level.ITEM)
        parts = [
            (unit, self._parts[path_step(unit.pk)[:-1]]) for unit in groups.defer("description")[: _MOST_PARTS + 1]
        ]
        return parts if len(parts) <= _MOST_PARTS else []
