"""What is still unmarked of a line, piece by piece."""

import re
from dataclasses import replace
from typing import NamedTuple

from exports.formats.documents.lines import Line, Piece
from exports.imports.documents.fields.columns import Head, Heads
from exports.imports.documents.outline import Span

_FREE = re.compile(r"[^\0\s](?:[^\0]*[^\0\s])?")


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


def parts_of(line: Line, taken: tuple[Span, ...], heads: Heads | None) -> list[Part]:
    free = line.text
    for span in taken:
        if span.line == line.number:
            free = free[: span.start] + "\0" * (span.end - span.start) + free[span.end :]
    parts, start = [], 0
    for piece in line.pieces:
        end = start + len(piece.text)
        for words in _FREE.finditer(free, start, end):
            parts.append(Part(Span(line.number, *words.span()), words[0], piece, line))
        start = end + 1
    if not heads:
        return parts
    over = heads.over([replace(part.piece, left=part.left) for part in parts], line)
    return [part._replace(head=head) for part, head in zip(parts, over, strict=True)]
