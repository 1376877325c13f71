"""What is still unmarked of a line, cut at its columns."""

import re
from dataclasses import replace
from typing import NamedTuple

from exports.formats.documents.lines import Line, Piece
from exports.imports.documents.fields.columns import NEAR, Head, Heads
from exports.imports.documents.fields.facts import hanging_on
from exports.imports.documents.outline import Span

_FREE = re.compile(r"[^\0\s](?:[^\0]*[^\0\s])?")
_WORD_START = re.compile(r"(?<= )[^\sa-zäöü]")
_LETTERS_OFF = 6
"""How far an estimate from the width of a piece may be wrong."""


class Part(NamedTuple):
    span: Span
    text: str
    piece: Piece
    line: Line
    head: Head | None = None

    @property
    def letter(self) -> float:
        """The average width of one."""
        return (self.piece.right - self.piece.left) / len(self.piece.text)

    @property
    def left(self) -> float:
        """After a number that stands in the same piece."""
        return self.piece.left + self.letter * (len(self.piece.text) - len(self.text))


def parts_of(line: Line, taken: tuple[Span, ...], heads: Heads | None, edges: tuple[int, ...]) -> list[Part]:
    free = line.text
    for span in taken:
        if span.line == line.number:
            free = free[: span.start] + "\0" * (span.end - span.start) + free[span.end :]
    parts, start = [], 0
    for piece in line.pieces:
        end = start + len(piece.text)
        for words in _FREE.finditer(free, start, end):
            parts += _cut_at(edges, Part(Span(line.number, *words.span()), words[0], piece, line))
        start = end + 1
    if not heads:
        return parts
    over = heads.over([replace(part.piece, left=part.left) for part in parts], line)
    return [part._replace(head=head) for part, head in zip(parts, over, strict=True)]


def _cut_at(edges: tuple[int, ...], part: Part) -> list[Part]:
    """A cell that fills its column leaves no gap before the next, so that both come as one piece."""
    edge = next((edge for edge in edges if part.left + 4 * NEAR < edge < part.piece.right - NEAR), None)
    if edge is None:
        return [part]
    estimate = len(part.text) - (part.piece.right - edge) / part.letter
    starts = [hanging.cuts[0].start for hanging in hanging_on(part.text) if hanging.sign in " ,."]
    if part.piece is not part.line.pieces[-1] and not any(abs(start - estimate) <= _LETTERS_OFF for start in starts):
        starts = [word.start() for word in _WORD_START.finditer(part.text)]
    start = min(starts, key=lambda start: abs(start - estimate), default=0)
    if not start or abs(start - estimate) > _LETTERS_OFF or part.text[start - 1] != " ":
        return [part]
    (line, first, last), before, after = part.span, part.text[:start].rstrip(), part.text[start:]
    return [
        Part(Span(line, first, first + len(before)), before, Piece(before, part.left, edge), part.line),
        Part(Span(line, first + start, last), after, Piece(after, edge, part.piece.right), part.line),
    ]
