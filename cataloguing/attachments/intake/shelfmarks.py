"""The shelfmarks of a branch, under each key by which a file name may cite them."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from cataloguing.attachments.intake.spelling import NUMBER, Run, extended, key_of, letters_of, runs_of
from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit

MOST_CANDIDATES = 100
"""Of the units that share one shelfmark. Thousands may, and each file would list them all."""
_FEW_LETTERS, _TELLING_LETTERS = 4, 8


class Marked(NamedTuple):
    pk: int
    shelfmark: str
    level: str


class Reading(NamedTuple):
    """Some runs of a path, from `start` to before `end`, as a shelfmark."""

    start: int
    end: int
    key: str
    units: tuple[Marked, ...]

    @property
    def is_document(self) -> bool:
        return any(unit.level in DOCUMENT_LEVELS for unit in self.units)

    @property
    def is_telling(self) -> bool:
        """A bare number or a short word may stand in a name for any other reason."""
        letters = sum(map(str.isalpha, self.key))
        return letters >= (1 if NUMBER in self.key else _TELLING_LETTERS)


_Index = dict[str, list[tuple[Marked, str]]]
"""By key: the units, each with the letters as it writes them."""


def _enter(index: _Index, unit: Marked, forms: Iterable[list[Run]]) -> None:
    for key, form in {key_of(form): form for form in forms if form}.items():
        if len(entries := index.setdefault(key, [])) < MOST_CANDIDATES:
            entries.append((unit, letters_of(form)))


class Shelfmarks:
    def __init__(self, units: Iterable[Marked], of_collection: str) -> None:
        self._front = runs_of(of_collection)
        self._front_key = key_of(self._front)
        self._whole: _Index = {}
        self._other: _Index = {}
        for unit in units:
            if runs := runs_of(unit.shelfmark):
                _enter(self._whole, unit, [runs])
                _enter(self._other, unit, self._other_forms(unit, runs))
        self._keys = sorted(self._whole.keys() | self._other.keys())

    @classmethod
    def within(cls, top: Unit, *, above_all: Unit) -> "Shelfmarks":
        """`above_all` is a candidate however many share its shelfmark."""
        rows = Unit.objects.all().branch(top).exclude(shelfmark="").values_list("pk", "shelfmark", "level")
        units = sorted(map(Marked._make, rows), key=lambda unit: (unit.pk != above_all.pk, unit.pk))
        return cls(units, top.collection.shelfmark)

    def _other_forms(self, unit: Marked, runs: list[Run]) -> Iterator[list[Run]]:
        """Without the collection's shelfmark if it has that in front, and with it if it has not."""
        key = ""
        for count, run in enumerate(runs, 1):
            if (key := extended(key, run)) == self._front_key:
                yield runs[count:]
                break
        else:
            yield [*self._front, *runs] if self._front else []
        yield runs_of(unit.shelfmark.partition(":")[2])

    def readings(self, runs: Sequence[Run], start: int) -> list[Reading]:
        """All that begin at this run, the shortest first."""
        found, key = [], ""
        for end in range(start + 1, len(runs) + 1):
            if not self._has_key_from(key := extended(key, runs[end - 1])):
                break
            if entries := self._whole.get(key) or self._other.get(key):
                letters = letters_of(runs[start:end])
                alike = [unit for unit, written in entries if written == letters] or [unit for unit, _as in entries]
                found.append(Reading(start, end, key, tuple(alike)))
        return found

    def goes_on(self, reading: Reading, run: Run) -> bool:
        """Whether other shelfmarks add to this one what the run is: a number, a few letters, or this word."""
        if run.is_number:
            return self._has_key_from(reading.key + NUMBER)
        if len(run.text) > _FEW_LETTERS and reading.is_document:
            return self._has_key_from(extended(reading.key, run))
        return self._key_from(reading.key + "a").startswith(reading.key)

    def count_numbered(self, reading: Reading) -> int:
        """How many shelfmarks are this one and a number."""
        return self._numbered.get(reading.key, 0)

    def is_foreign(self, runs: Sequence[Run]) -> bool:
        """Whether a folder's name looks like the shelfmark of another collection."""
        letters, has_number, _rest = self._front_key.partition(NUMBER)
        key = key_of(runs)
        return bool(letters and has_number) and key.startswith(letters + NUMBER) and not key.startswith(self._front_key)

    def run_together(self, runs: Sequence[Run]) -> tuple[Marked, ...]:
        """The units that a name may mean if it has nothing between their numbers, as `NL12` for `NL 1/2`."""
        found: list[Marked] = []
        text = ""
        for run in runs:
            found = self._without_gaps.get(text := text + run.text, found)
        return tuple(found)

    @cached_property
    def _numbered(self) -> dict[str, int]:
        counts: dict[str, int] = defaultdict(int)
        for key in self._keys:
            counts[key.rpartition(NUMBER)[0]] += key.endswith(";")
        return counts

    @cached_property
    def _without_gaps(self) -> dict[str, list[Marked]]:
        units: dict[str, list[Marked]] = defaultdict(list)
        for key, entries in self._whole.items():
            if f";{NUMBER}" in key and not key.startswith(NUMBER):
                units[key.replace(NUMBER, "").replace(";", "")] += [unit for unit, _letters in entries]
        return units

    def _has_key_from(self, start: str) -> bool:
        return self._key_from(start).startswith(start)

    def _key_from(self, start: str) -> str:
        at = bisect_left(self._keys, start)
        return self._keys[at] if at < len(self._keys) else ""
