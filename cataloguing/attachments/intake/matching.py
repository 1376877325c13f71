"""Finds the unit that each file's name, or that of a folder above it, cites. What is not certain is a doubt."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import TextChoices
from django.utils.translation import gettext_lazy as _

from cataloguing.attachments.intake.file_names import FileName
from cataloguing.attachments.intake.shelfmarks import Marked, Reading, Shelfmarks
from cataloguing.attachments.intake.spelling import (
    Order,
    page_order,
    runs_of,
)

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


class _Series:
    """The files whose paths differ only in their last number."""

    def __init__(self, names: Sequence[FileName]) -> None:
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
    names = [FileName(path, is_one_page, shelfmarks) for path, is_one_page in files]
    alike: dict[object, list[FileName]] = defaultdict(list, {None: []})
    for name in (name for name in names if name.series):
        alike[name.series].append(name)
    series = {stem: _Series(members) for stem, members in alike.items()}
    return [_match(name, series[name.series]) for name in names]


def _match(name: FileName, series: _Series) -> Match:
    if not name.readings:
        return _without_shelfmark(name)
    *shorter, longest = name.readings
    if rivals := _rivals_of(longest, name):
        return _to_units(name, sorted([*rivals, longest]), Doubt.SEVERAL)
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
        return _to_units(name, [longest], Doubt.SIMILAR)
    return _to_units(name, [longest], Doubt.COUNTER if _may_be_counter(name, longest, series) else None)


def _to_units(name: FileName, readings: Sequence[Reading], doubt: Doubt | None = None) -> Match:
    pages = {unit.pk: page_order(name.runs[one.end :]) for one in readings for unit in one.units}
    if doubt in (None, Doubt.PAGE_OR_UNIT) and any(len(reading.units) > 1 for reading in readings):
        doubt = Doubt.SHARED
    return Match(pages, doubt, readings[0].is_telling)


def _rivals_of(reading: Reading, name: FileName) -> list[Reading]:
    """Other shelfmarks in the same name, or a number and a page in a folder that is only a number."""
    others = [one[-1] for one in name.citations if one[-1].is_document and one[-1].units != reading.units]
    if reading.is_telling:
        depth = name.runs[reading.start].depth
        return [one for one in others if one.is_telling and name.runs[one.start].depth == depth]
    others = [one for one in others if one.start >= reading.end and not name.is_odd(one)]
    return [one for one in others if any(run.is_number for run in name.runs[one.end :])]


def _without_shelfmark(name: FileName) -> Match:
    units: Sequence[Marked] = name.shelfmarks.run_together([run for run in name.runs if run.depth == name.depth])
    return Match({unit.pk: page_order(name.runs) for unit in units}, Doubt.SIMILAR if units else None, bool(units))


def _may_be_uncatalogued(name: FileName, reading: Reading, series: _Series) -> bool:
    """Whether the name may go on as the shelfmark of a unit that is not there yet, as other shelfmarks do."""
    run = name.runs[reading.end]
    if run.is_number:
        return not (series.is_mostly_pages or _is_set_off(name, reading.end))
    return not (run.is_side or run.is_page_word)


def _may_end_in_page(name: FileName, shorter: Reading) -> bool:
    rest = name.runs[shorter.end :]
    rest = rest[1:] if rest[0].is_number else rest
    return name.is_one_page and shorter.is_document and (not rest or (len(rest) == 1 and rest[0].is_side))


def _page_or_unit(name: FileName, shorter: Reading, longer: Reading, series: _Series) -> Match:
    """`NL 1_2_3` is page 3 of `NL 1/2`, or all of `NL 1/2/3`. The evidence settles it if it all points one way."""
    if shorter.end == name.numbered_at:
        marks = runs_of(longer.units[0].shelfmark)
        is_even = len(marks) > 2 and marks[-2].is_number and marks[-1].gap == marks[-2].gap
        is_page = series.is_mostly_pages or (is_even and _is_set_off(name, shorter.end))
        if is_page != series.names_units(name.shelfmarks.count_numbered(shorter)):
            return _to_units(name, [shorter if is_page else longer])
    return _to_units(name, [shorter, longer], Doubt.PAGE_OR_UNIT)


def _is_set_off(name: FileName, at: int) -> bool:
    """Whether the number there has another sign before it than the two numbers before it have between them."""
    before = name.runs[max(at - 2, 0) : at]
    is_between_numbers = len(before) == 2 and before[0].is_number and before[1].is_number
    return is_between_numbers and before[0].depth == before[1].depth and before[1].gap != name.runs[at].gap


def _may_be_counter(name: FileName, reading: Reading, series: _Series) -> bool:
    """A scanner calls its files `0001`, `0002` and so on, perhaps behind the collection's shelfmark."""
    if not (name.is_one_page and reading.end - 1 == name.numbered_at):
        return False
    if name.runs[reading.end - 1].gap == "/":
        return series.counts_up and (series.is_padded or not series.is_all_shelfmarks)
    return series.is_mostly_pages and len(series.numbers) >= _LONG_COUNT
