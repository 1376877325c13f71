"""Finds the unit that each file's name, or that of a folder above it, cites. What is not certain is a doubt."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cached_property
from itertools import groupby, takewhile
from operator import attrgetter
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from cataloguing.attachments.intake.shelfmarks import Marked, Reading, Shelfmarks
from cataloguing.attachments.intake.spelling import (
    Order,
    Run,
    key_of,
    last_number_in,
    page_order,
    runs_of,
    runs_of_path,
)

_YEARS = range(1000, 2200)
_LONG_COUNT = 6


class Doubt(TextChoices):
    SHARED = "shared", _("Several units have this shelfmark.")
    SEVERAL = "several", _("The name has several shelfmarks.")
    PAGE_OR_UNIT = "page_or_unit", _("The end of the name may be a page, or part of the shelfmark.")
    SIMILAR = "similar", _("The name only resembles the shelfmark.")
    COUNTER = "counter", _("The number may be a shelfmark, or just count the scans.")
    UNKNOWN = "unknown", _("No unit here has this shelfmark.")


class Match(NamedTuple):
    """Without a doubt it has one unit or none."""

    pages: dict[int, Order]
    """By the key of each unit that may be meant: where the file comes among that unit's."""
    doubt: Doubt | None = None
    is_telling: bool = False

    @property
    def cause(self) -> str:
        return str(self.doubt.label) if self.doubt else ""

    @property
    def unit(self) -> int | None:
        return None if self.doubt else next(iter(self.pages), None)


class _Name:
    """A file's path, with the readings of the shelfmark that it cites."""

    def __init__(self, path: str, is_one_page: bool, shelfmarks: Shelfmarks) -> None:
        self.runs, self.is_one_page, self.depth = runs_of_path(path), is_one_page, path.count("/")
        self.shelfmarks = shelfmarks
        self.citations = self._citations()
        self.readings = self._chosen()
        self.numbered_at = last_number_in(self.runs)
        self.series = None if self.numbered_at is None else (self.depth, key_of(self.runs[: self.numbered_at]))

    def _citations(self) -> list[list[Reading]]:
        """For each place at which a shelfmark stands, its readings."""
        found: list[list[Reading]] = []
        for start, run in enumerate(self.runs):
            if found and start < found[-1][-1].end and found[-1][-1].is_telling:
                continue
            readings = self.shelfmarks.readings(self.runs, start)
            if run.gap != "/":
                readings = [one for one in readings if run.gap and one.is_telling and one.key[:2].isalpha()]
            if readings:
                found.append(readings)
        return found

    def _chosen(self) -> list[Reading]:
        """The last telling one, unless that is only the folder of a collection or a heading."""
        telling = next((one for one in reversed(self.citations) if one[-1].is_telling), [])
        if telling and (telling[-1].is_document or self.runs[telling[-1].end - 1].depth == self.depth):
            return telling
        others = [one for one in self.citations if not telling or one[0].start >= telling[-1].end]
        return next((one for one in others if one[-1].is_document and not self.is_odd(one[-1])), None) or (
            others[-1] if others else telling
        )

    def rest(self, reading: Reading) -> list[Run]:
        """What follows it in the same folder's or file's name."""
        depth = self.runs[reading.end - 1].depth
        return list(takewhile(lambda run: run.depth == depth, self.runs[reading.end :]))

    def is_odd(self, reading: Reading) -> bool:
        """Whether what follows is rather more of a shelfmark than a page or a remark."""
        rest = self.rest(reading)
        if not reading.is_telling:
            is_plain = all(run.is_number or run.is_side or run.is_page_word for run in rest)
            if not is_plain or self._is_in_foreign_folder(reading):
                return True
        if not rest or rest[0].is_side or rest[0].is_page_word:
            return False
        if rest[0].is_number:
            return len(rest) > 1 and rest[1].is_number and int(rest[0].text[:5]) not in _YEARS
        return not rest[0].gap or len(rest[0].text) == 1

    def _is_in_foreign_folder(self, reading: Reading) -> bool:
        return self._foreign_depth < self.runs[reading.start].depth

    @cached_property
    def _foreign_depth(self) -> int:
        """That of the first folder which is named after another collection."""
        names = groupby(self.runs, attrgetter("depth"))
        return next((depth for depth, runs in names if self.shelfmarks.is_foreign(list(runs))), self.depth)

    @property
    def number(self) -> int:
        return int(self.runs[self.numbered_at or 0].text[:18])

    @property
    def ends_in_shelfmark(self) -> bool:
        return any(reading.end - 1 == self.numbered_at for reading in self.readings)

    @property
    def is_padded(self) -> bool:
        """Whether its last number has zeros in front that no shelfmark explains."""
        written = self.runs[self.numbered_at or 0].written
        cited = (reading.units[0].shelfmark for reading in self.readings)
        return written.startswith("0") and not any(shelfmark.endswith(written) for shelfmark in cited)

    def match(self, readings: Iterable[Reading], doubt: Doubt | None = None) -> Match:
        readings = list(readings)
        pages = {unit.pk: page_order(self.runs[one.end :]) for one in readings for unit in one.units}
        is_shared = any(len(reading.units) > 1 for reading in readings)
        if is_shared and doubt in (None, Doubt.PAGE_OR_UNIT):
            doubt = Doubt.SHARED
        return Match(pages, doubt, readings[0].is_telling)


class _Series:
    """The files whose paths differ only in their last number."""

    def __init__(self, names: Sequence[_Name]) -> None:
        self.numbers = {name.number for name in names}
        self.shelfmarks = {name.number for name in names if name.ends_in_shelfmark}
        """Those numbers with which the name is a unit's shelfmark."""
        self.is_padded = any(name.is_padded for name in names)
        first, last = min(self.numbers, default=0), max(self.numbers, default=0)
        self.counts_up = first <= 1 and last - first + 1 == len(self.numbers)
        self.is_all_shelfmarks = self.numbers == self.shelfmarks

    @property
    def is_mostly_pages(self) -> bool:
        return len(self.numbers) > 1 and self.counts_up and 2 * len(self.shelfmarks) < len(self.numbers)

    def names_units(self, there_are: int) -> bool:
        """Pages would have no gaps, and would hardly be just as many as the units."""
        is_all = len(self.numbers) == there_are
        return len(self.numbers) > 1 and self.is_all_shelfmarks and (is_all or not self.counts_up)


def match_names(files: Iterable[tuple[str, bool]], shelfmarks: Shelfmarks) -> list[Match]:
    """Each file is its path, and whether it is a single page."""
    names = [_Name(path, is_one_page, shelfmarks) for path, is_one_page in files]
    alike: dict[object, list[_Name]] = defaultdict(list, {None: []})
    for name in (name for name in names if name.series):
        alike[name.series].append(name)
    series = {stem: _Series(members) for stem, members in alike.items()}
    return [_match(name, series[name.series]) for name in names]


def _match(name: _Name, series: _Series) -> Match:
    if not name.readings:
        return _without_shelfmark(name)
    *shorter, longest = name.readings
    if rivals := _rivals_of(longest, name):
        return name.match(sorted([*rivals, longest]), Doubt.SEVERAL)
    if shorter and _may_end_in_page(name, shorter[-1]):
        return _page_or_unit(name, shorter[-1], longest, series)
    rest = name.rest(longest)
    may_go_on = bool(rest) and name.shelfmarks.goes_on(longest, rest[0])
    if not longest.is_document:
        if may_go_on or (rest and name.is_odd(longest)):
            return Match({}, Doubt.UNKNOWN if longest.is_telling else None, longest.is_telling)
        if name.runs[longest.end - 1].depth < name.depth:
            return _without_shelfmark(name)
    if name.is_odd(longest) or (may_go_on and _may_be_uncatalogued(name, longest, series)):
        return name.match([longest], Doubt.SIMILAR)
    return name.match([longest], Doubt.COUNTER if _may_be_counter(name, longest, series) else None)


def _rivals_of(reading: Reading, name: _Name) -> list[Reading]:
    """Other shelfmarks in the same name, or a number and a page in a folder that is only a number."""
    others = [one[-1] for one in name.citations if one[-1].is_document and one[-1].units != reading.units]
    if reading.is_telling:
        depth = name.runs[reading.start].depth
        return [one for one in others if one.is_telling and name.runs[one.start].depth == depth]
    others = [one for one in others if one.start >= reading.end and not name.is_odd(one)]
    return [one for one in others if any(run.is_number for run in name.runs[one.end :])]


def _without_shelfmark(name: _Name) -> Match:
    units: Sequence[Marked] = name.shelfmarks.run_together([run for run in name.runs if run.depth == name.depth])
    return Match({unit.pk: page_order(name.runs) for unit in units}, Doubt.SIMILAR if units else None, bool(units))


def _may_be_uncatalogued(name: _Name, reading: Reading, series: _Series) -> bool:
    """Whether the name may go on as the shelfmark of a unit that is not there yet, as other shelfmarks do."""
    run = name.runs[reading.end]
    if run.is_number:
        return not (series.is_mostly_pages or _is_set_off(name, reading.end))
    return not (run.is_side or run.is_page_word)


def _may_end_in_page(name: _Name, shorter: Reading) -> bool:
    rest = name.runs[shorter.end :]
    rest = rest[1:] if rest[0].is_number else rest
    return name.is_one_page and shorter.is_document and (not rest or (len(rest) == 1 and rest[0].is_side))


def _page_or_unit(name: _Name, shorter: Reading, longer: Reading, series: _Series) -> Match:
    """`NL 1_2_3` is page 3 of `NL 1/2`, or all of `NL 1/2/3`. The evidence settles it if it all points one way."""
    if shorter.end == name.numbered_at:
        marks = runs_of(longer.units[0].shelfmark)
        is_even = len(marks) > 2 and marks[-2].is_number and marks[-1].gap == marks[-2].gap
        is_page = series.is_mostly_pages or (is_even and _is_set_off(name, shorter.end))
        if is_page != series.names_units(name.shelfmarks.count_numbered(shorter)):
            return name.match([shorter if is_page else longer])
    return name.match([shorter, longer], Doubt.PAGE_OR_UNIT)


def _is_set_off(name: _Name, at: int) -> bool:
    """Whether the number there has another sign before it than the two numbers before it have between them."""
    before = name.runs[max(at - 2, 0) : at]
    is_between_numbers = len(before) == 2 and before[0].is_number and before[1].is_number
    return is_between_numbers and before[0].depth == before[1].depth and before[1].gap != name.runs[at].gap


def _may_be_counter(name: _Name, reading: Reading, series: _Series) -> bool:
    """A scanner calls its files `0001`, `0002` and so on, perhaps behind the collection's shelfmark."""
    if not (name.is_one_page and reading.end - 1 == name.numbered_at):
        return False
    if name.runs[reading.end - 1].gap == "/":
        return series.counts_up and (series.is_padded or not series.is_all_shelfmarks)
    return series.is_mostly_pages and len(series.numbers) >= _LONG_COUNT
