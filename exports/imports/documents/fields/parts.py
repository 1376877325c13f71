"""What is still unmarked of a line, cut at its columns."""

import re
from dataclasses import replace
from typing import NamedTuple, TypeAlias

from exports.formats.documents.lines import Line, Piece
from exports.imports.documents.fields.columns import NEAR, Head, Heads
from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.fields.facts import is_fact, leading_fact
from exports.imports.documents.outline import Field, Span

_FREE = re.compile(r"[^\0\s](?:[^\0]*[^\0\s])?")
_BLANK = re.compile(r" (?=[^\sa-zäöü]|o\. ?[DJO]|ohne|undat|ca\.)")
_LETTERS_OFF = 6
"""How far an estimate from the width of a piece may be wrong."""


Edges: TypeAlias = tuple[tuple[int, Field | None], ...]
"""Where the usual columns begin, each with the fact that it mostly holds."""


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


def parts_of(line: Line, taken: tuple[Span, ...], heads: Heads | None, edges: Edges) -> list[Part]:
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


def _is_cell(text: str, fact: Field | None) -> bool:
    wrapped = f"{text} 1900" if fact == Field.DATES and text[0].isdigit() else text
    return not fact or any(leading_fact(words) == fact and is_fact(words) for words in (text, wrapped))


def _cut_at(edges: Edges, part: Part) -> list[Part]:
    """A cell that fills its column leaves no gap before the next, so that both come as one piece."""
    crossed = (column for column in edges if part.left + 4 * NEAR < column[0] < part.piece.right - NEAR)
    edge, fact = next(crossed, (0, None))
    if not edge or (not fact and part.piece is part.line.pieces[-1]):
        return [part]
    estimate = len(part.text) - (part.piece.right - edge) / part.letter
    starts = [word.end() for word in _BLANK.finditer(part.text) if abs(word.end() - estimate) <= _LETTERS_OFF]
    fitting = [start for start in starts if _is_cell(part.text[start:], fact)]
    if len(part.line.pieces) == 1:
        fitting = [start for start in fitting if not any(a + 3 < start < b for a, b in dates_in(part.text))]
    if not fitting:
        return [part]
    start = fitting[0] if fact else min(fitting, key=lambda start: abs(start - estimate))
    (line, first, last), before, after = part.span, part.text[:start].rstrip(), part.text[start:]
    return [
        Part(Span(line, first, first + len(before)), before, Piece(before, part.left, edge), part.line),
        Part(Span(line, first + start, last), after, Piece(after, edge, part.piece.right), part.line),
    ]
