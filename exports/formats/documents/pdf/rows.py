"""Gathers the words of a page into rows, and cuts each row where a gap or a column sets words off."""

from collections import Counter, deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple

from exports.formats.documents.pdf.words import Word, touches

_WIDE_GAP, _TWO_BLANKS, _GAP_AT_COLUMN = 1.3, 0.7, 0.45
"""As shares of the type's size."""


@dataclass
class Row:
    baseline: float
    size: float
    words: list[Word]


def rows_of(words: list[Word]) -> list[Row]:
    """From the top. What runs another way than most of the page, such as a stamp in the margin, comes last."""
    rows: list[Row] = []
    for turns, _count in Counter(word.type.turns for word in words).most_common():
        found: list[Row] = []
        for part in sorted(_parts([word for word in words if word.type.turns == turns]), key=lambda row: row.baseline):
            if found and part.baseline - found[-1].baseline < 0.42 * max(part.size, found[-1].size):
                if len(part.words) > len(found[-1].words):
                    found[-1].baseline, found[-1].size = part.baseline, part.size
                found[-1].words += part.words
            else:
                found.append(part)
        rows += found
    for row in rows:
        row.words.sort(key=lambda word: word.left)
    return rows


def _parts(words: list[Word]) -> list[Row]:
    """Words that follow each other stay together, though one is raised or the scan is askew."""
    parts: list[list[Word]] = []
    for word in words:
        last = parts[-1][-1] if parts else word
        size = max(last.type.size, word.type.size)
        if parts and abs(word.baseline - last.baseline) < 0.6 * size and -size < word.left - last.right < size:
            parts[-1].append(word)
        else:
            parts.append([word])
    rows = []
    for part in parts:
        size = median_low(word.type.size for word in part for _letter in word.text)
        # The first words, so that a number in the margin meets its line in a scan that is askew.
        baseline = median_low([word.baseline for word in part if word.type.size == size][:3])
        rows.append(Row(baseline, size, part))
    return rows


class Cutter:
    """A narrow gap counts only at a column, where several rows of this page or the last ones begin a piece."""

    def __init__(self) -> None:
        self._recent: deque[Counter[int]] = deque(maxlen=3)

    def cut(self, rows: list[Row]) -> list[list[list[Word]]]:
        """The pieces of each row of a page."""
        gaps = [list(_gaps(row)) for row in rows]
        self._recent.append(Counter(gap.place for in_row in gaps for gap in in_row if gap.stands_out))
        starts = sum(self._recent, Counter[int]())
        return [
            [row.words[start:end] for start, end in pairwise([0, *_cuts(in_row, starts), len(row.words)])]
            for row, in_row in zip(rows, gaps, strict=True)
        ]


class _Gap(NamedTuple):
    following: int
    place: int
    """Where the following word begins, in half points."""
    width: float
    """As a share of the type's size."""
    is_wide: bool
    stands_out: bool
    """Justified type stretches all the blanks of a line alike, so a gap of another width is none of them."""


def _cuts(gaps: list[_Gap], starts: Counter[int]) -> Iterator[int]:
    has_columns = any(gap.stands_out for gap in gaps)
    for gap in gaps:
        aligned = starts[gap.place - 1] + starts[gap.place] + starts[gap.place + 1]
        is_clear = gap.stands_out and gap.width > _TWO_BLANKS
        if gap.is_wide or (is_clear and aligned >= 3) or (has_columns and aligned >= 8):
            yield gap.following


def _gaps(row: Row) -> Iterator[_Gap]:
    widths = [word.left - before.right for before, word in pairwise(row.words) if not touches(before, word)]
    blank = median_low(widths) if len(widths) > 2 else 0
    is_justified = blank < 1.5 * row.size and sum(abs(width - blank) < 0.1 * blank for width in widths) >= 3
    if blank > 0.7 * row.size and not is_justified:
        blank = 0
    for index, (before, word) in enumerate(pairwise(row.words), 1):
        width = word.left - before.right
        if width > _GAP_AT_COLUMN * row.size and not _is_typed_blank(before, word):
            is_wide = width > max(_WIDE_GAP * row.size, 1.4 * blank)
            yield _Gap(
                index, round(word.left * 2), width / row.size, is_wide, stands_out=abs(width - blank) > 0.2 * blank
            )


def _is_typed_blank(before: Word, word: Word) -> bool:
    """A typewriter's blank is as wide as each of its letters."""
    gap = word.left - before.right
    return all(abs((one.right - one.left) / len(one.text) - gap) < 0.02 * gap for one in (before, word))
