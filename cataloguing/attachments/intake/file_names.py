"""Finds the place in a file's path at which it cites a shelfmark, and the ways in which that can be read."""

from functools import cached_property
from itertools import groupby, takewhile
from operator import attrgetter

from cataloguing.attachments.intake.shelfmarks import Reading, Shelfmarks
from cataloguing.attachments.intake.spelling import Run, key_of, last_number_in, runs_of_path

_YEARS = range(1000, 2200)


class FileName:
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
        """The last telling one, unless that is only the folder of a collection or a heading. Else the first plain."""
        telling = next((one for one in reversed(self.citations) if one[-1].is_telling), [])
        if telling and not self._is_only_a_folder(telling[-1]):
            return telling
        others = [one for one in self.citations if not telling or one[0].start >= telling[-1].end]
        plain = (one for one in others if one[-1].is_document and not self.is_odd(one[-1]))
        return next(plain, others[-1] if others else telling)

    def _is_only_a_folder(self, reading: Reading) -> bool:
        """`NL 1_99` is more than that: it cites a unit, although there is none."""
        rest = self.rest(reading)
        goes_on = bool(rest) and rest[0].is_number and not _is_year(rest[0])
        return not (reading.is_document or goes_on) and self.runs[reading.end - 1].depth < self.depth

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
            return len(rest) > 1 and rest[1].is_number and not _is_year(rest[0])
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


def _is_year(number: Run) -> bool:
    return int(number.text[:5]) in _YEARS
