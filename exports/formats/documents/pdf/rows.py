"""Gathers the words of a page into rows, and cuts each row where a gap or a column sets words off."""

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from statistics import median_low

from exports.formats.documents.pdf.words import Word, touches

_WIDE_GAP, _GAP_AT_COLUMN = 1.3, 0.45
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
        first = next(
            word for word in part if word.type.size == size and (len(part) == 1 or word.text != "”") or word is part[-1]
        )
        rows.append(Row(first.baseline, size, part))
    return rows


def cut(rows: list[Row]) -> list[list[list[Word]]]:
    """The pieces of each row. A narrow gap counts only where other rows of the page begin a piece too."""
    starts = Counter(round(piece[0].left) for row in rows for piece in _cut(row, set()))
    columns = {left for start in starts for left in (start - 1, start, start + 1) if _around(starts, left) >= 3}
    return [_cut(row, columns) for row in rows]


def _around(starts: Counter[int], left: int) -> int:
    return starts[left - 1] + starts[left] + starts[left + 1]


def _cut(row: Row, columns: set[int]) -> list[list[Word]]:
    gaps = [word.left - before.right for before, word in pairwise(row.words) if not touches(before, word)]
    # Justified type stretches all the blanks of a line alike.
    blank = min(median_low(gaps), 1.5 * row.size) if len(gaps) > 2 else 0
    if sum(abs(gap - blank) < 0.15 * blank for gap in gaps) < 3 and blank > 0.7 * row.size:
        blank = 0
    pieces = [[row.words[0]]]
    for before, word in pairwise(row.words):
        least = _GAP_AT_COLUMN if round(word.left) in columns else _WIDE_GAP
        gap = word.left - before.right
        is_typed = _is_typed_blank(before, word)
        if gap > least * row.size and gap > 1.4 * blank and not is_typed:
            pieces.append([])
        pieces[-1].append(word)
    return pieces


def _is_typed_blank(before: Word, word: Word) -> bool:
    """A typewriter's blank is as wide as each of its letters."""
    gap = word.left - before.right
    return all(abs((one.right - one.left) / len(one.text) - gap) < 0.02 * gap for one in (before, word))
