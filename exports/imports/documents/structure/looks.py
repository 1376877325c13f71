"""How each line is set, in terms that can be compared across the pages of a document."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from functools import cached_property
from itertools import pairwise
from statistics import median_low
from typing import NamedTuple, TypeVar

from exports.formats.documents.lines import Document, Line
from exports.imports.documents.fields.amounts import is_extent
from exports.imports.documents.fields.dates import dates_in, is_date
from exports.imports.documents.fields.labels import field_named, label_of
from exports.imports.documents.fields.wrapping import is_unfinished, leaves_room

NEAR = 7
"""Edges that differ by no more than a figure's width are the same."""
CENTRED = -1
SPACE = 0.3
"""The least that counts as space between two lines."""
_SHORT = 60
_FULL = 45

_Value = TypeVar("_Value", bound=Hashable)


class Type(NamedTuple):
    size: float
    is_bold: bool
    is_italic: bool
    is_capitals: bool

    def stands_out_from(self, other: "Type") -> bool:
        if abs(self.size - other.size) > 0.5:
            return self.size > other.size or self.is_bold > other.is_bold
        return self.is_bold > other.is_bold or self.is_capitals > other.is_capitals


class Setting:
    """The lines of a document's body, without its furniture. Whatever is kept of a line is kept by its number."""

    def __init__(self, document: Document, body: list[Line]) -> None:
        self.lines, self.body, self.has_paragraphs = document.lines, body, document.has_paragraphs
        self.before = {line.number: before for before, line in pairwise(body)}
        self.after = {line.number: after for line, after in pairwise(body)}
        self.types = {line.number: _type_of(line) for line in body}
        self._shift = 0 if self.has_paragraphs else _shift_of_odd_pages(body)
        lefts = [round(self.left(line)) for line in body]
        edges, self._margin = _edges(lefts), min(lefts, default=0)
        self.edges = {line.number: edges[left] for line, left in zip(body, lefts, strict=True)}
        """The left edge that a line shares with others."""
        weights: Counter[Type] = Counter()
        for line in body:
            weights[self.types[line.number]] += len(line.text)
        self.usual_type = max(weights, key=weights.__getitem__, default=Type(0, False, False, False))

    def left(self, line: Line, piece: int = 0) -> float:
        return line.pieces[piece].left - self._shift * (line.page % 2)

    def indent(self, line: Line) -> int:
        return CENTRED if self._is_centred(line) else max(self.edges[line.number] - self._margin, 0)

    def begins_page(self, line: Line) -> bool:
        """There the space before it cannot be seen."""
        before = self.before.get(line.number)
        return not before or (before.page != line.page and not self.has_paragraphs)

    def is_spaced(self, line: Line) -> bool:
        return line.space_before >= SPACE and not self.begins_page(line)

    def is_wrapped(self, line: Line) -> bool:
        """Whether it seems to be the rest of the line before."""
        before = self.before.get(line.number)
        if not before or self.is_spaced(line):
            return False
        if before.is_hyphenated or is_unfinished(before.text):
            return True
        if not self.has_paragraphs and _ends_with_date(before) and _ends_with_date(line):
            return False
        is_full = not leaves_room(before.pieces[-1], line.text, self._right + self._shift * (before.page % 2))
        return not self.has_paragraphs and (line.text[0].islower() or (is_full and len(before.text) > _FULL))

    @cached_property
    def _right(self) -> float:
        rights = sorted(line.pieces[-1].right - self._shift * (line.page % 2) for line in self.body)
        return rights[-1 - len(rights) // 50]

    def _is_centred(self, line: Line) -> bool:
        left = self.left(line)
        room = self._right - (left + line.pieces[-1].right - line.left)
        return len(line.pieces) == 1 and left - self._margin > 60 and abs(left - self._margin - room) < 4 * NEAR


def most_common(values: Iterable[_Value]) -> _Value:
    return Counter(values).most_common(1)[0][0]


def share(truths: Iterable[object]) -> float:
    found = [bool(truth) for truth in truths]
    return sum(found) / len(found) if found else 0


def usual_space(lines: Iterable[Line]) -> float:
    return median_low([line.space_before for line in lines] or [0])


def field_label(line: Line) -> str:
    """The name of the field with which the line begins, such as “Enthält:”."""
    label = label_of(line.text)
    is_known = label and (field_named(label.name) or label.name.startswith(("enth", "darin")) or line.text[0] == "#")
    return label.name if label and is_known else ""


def is_bare_fact(line: Line) -> bool:
    """Whether it gives only a date or an extent."""
    parts = re.split(r"\t|; ", line.text)
    return len(line.text) <= _SHORT and all(is_date(part) or is_extent(part) for part in parts)


def _ends_with_date(line: Line) -> bool:
    tail = line.text[-_SHORT:].rstrip(" .")
    return any(end >= len(tail) for _start, end in dates_in(line.text[-_SHORT:]))


def _type_of(line: Line) -> Type:
    pieces = line.pieces[bool(line.numbering and len(line.pieces) > 1) :][:2]
    is_capitals = line.text.replace("ß", "").isupper() and sum(map(str.isalpha, line.text)) > 4
    is_bold, is_italic = all(piece.is_bold for piece in pieces), all(piece.is_italic for piece in pieces)
    return Type(round(line.size * 2) / 2, is_bold, is_italic, is_capitals)


def _edges(lefts: list[int]) -> dict[int, int]:
    edges: dict[int, int] = {}
    for left, _count in Counter(lefts).most_common():
        if left not in edges:
            for near in range(left - NEAR, left + NEAR + 1):
                edges.setdefault(near, left)
    return edges


def _shift_of_odd_pages(body: list[Line]) -> int:
    """A book's margins alternate."""
    even, odd = (Counter(round(line.left) for line in body if line.page % 2 == side) for side in (0, 1))
    shifts = [0, *(one - other for one, _ in odd.most_common(3) for other, _ in even.most_common(3))]

    def overlap(shift: int) -> float:
        shared = sum(min(count, sum(odd[left + shift + off] for off in (-1, 0, 1))) for left, count in even.items())
        return shared if shift else 2 * shared

    return max(shifts, key=overlap)
