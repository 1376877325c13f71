"""Finds text that is set in columns like a newspaper's. A table looks alike, but its file goes row by row."""

from dataclasses import replace
from typing import NamedTuple

from exports.formats.documents.pdf.words import Word

_LEAST_HEIGHT, _MOST_COLUMNS = 10, 4
"""The first as a multiple of the type's size."""


class _Extent(NamedTuple):
    left: float
    right: float


def in_reading_order(words: list[Word]) -> list[list[Word]]:
    """The parts of a page. Each column is moved to where the first one is, so that their indents can be compared."""
    flows = _flows(words)
    if not 1 < len(flows) <= _MOST_COLUMNS + 2:
        return [words]
    second = next((index for index in range(1, len(flows)) if _is_beside(flows[index - 1], flows[index])), None)
    if second is None:
        return [words]
    last = second
    while last + 1 < len(flows) and _is_beside(flows[last], flows[last + 1]):
        last += 1
    size = flows[second][0].type.size
    top = flows[second][0].baseline - 1.5 * size
    bottom = max(flow[-1].baseline for flow in flows[second - 1 : last]) + 1.5 * size
    inside = [[word for word in flow if top <= word.baseline <= bottom] for flow in flows]
    columns = inside[second - 1 : last + 1]
    if sum(map(len, inside)) > sum(map(len, columns)) or not _are_even(columns):
        return [words]
    lefts = [_extent(column).left for column in columns]
    moved = [
        [replace(word, left=word.left - left + lefts[0], right=word.right - left + lefts[0]) for word in column]
        for column, left in zip(columns, lefts, strict=True)
    ]
    return [[word for word in words if word.baseline < top], *moved, [word for word in words if word.baseline > bottom]]


def _flows(words: list[Word]) -> list[list[Word]]:
    """A new one begins wherever the file goes far up the page."""
    flows: list[list[Word]] = []
    for word in words:
        if not flows or flows[-1][-1].baseline - word.baseline > _LEAST_HEIGHT * word.type.size:
            flows.append([])
        flows[-1].append(word)
    return flows


def _extent(words: list[Word]) -> _Extent:
    return _Extent(min(word.left for word in words), max(word.right for word in words))


def _is_beside(flow: list[Word], following: list[Word]) -> bool:
    top, bottom = following[0].baseline - following[0].type.size, flow[-1].baseline
    left = [word for word in flow if word.baseline >= top]
    right = [word for word in following if word.baseline <= bottom]
    is_tall = len({round(word.baseline) for word in left}) >= _LEAST_HEIGHT / 2
    return is_tall and _extent(left).right < _extent(right).left


def _are_even(columns: list[list[Word]]) -> bool:
    """Some programs also write a table column by column, but its columns are seldom as wide as each other."""
    if not all(columns):
        return False
    extents = [_extent(column) for column in columns]
    step = (extents[-1].left - extents[0].left) / (len(columns) - 1)
    return step > 12 * columns[0][0].type.size and all(0.4 * step < right - left < step for left, right in extents)
