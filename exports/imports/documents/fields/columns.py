"""The heads of columns, and which of them stands over a cell."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from exports.formats.documents.lines import Document, Line, Piece
from exports.imports.documents.fields.labels import field_named
from exports.imports.documents.outline import Field, Span

NEAR = 8
"""Edges that lie no further apart, in points, are the same."""
_LONGEST_HEAD = 40


class Head(NamedTuple):
    name: str
    field: Field | None
    span: Span
    left: float
    right: float


@dataclass(frozen=True, eq=False)
class Heads:
    heads: tuple[Head, ...]

    def over(self, pieces: list[Piece], line: Line) -> list[Head]:
        """One for each of the line's pieces that are left after its number."""
        numbers = len(self.heads) - len(pieces)
        is_numbered = numbers == 1 and self.heads[0].field in (Field.SHELFMARK, Field.BOX, Field.FOLDER)
        if not numbers or is_numbered or len(line.pieces) == len(self.heads) > len(pieces):
            return list(self.heads[numbers:])
        return [self._nearest(piece) for piece in pieces]

    def _nearest(self, piece: Piece) -> Head:
        flush = (head for head in self.heads if abs(head.left - piece.left) <= NEAR)
        crossed = (head for head in self.heads if head.left < piece.right and piece.left < head.right)
        nearest = min(self.heads, key=lambda head: min(abs(head.left - piece.left), abs(head.right - piece.right)))
        return next(flush, None) or next(crossed, nearest)


def heads_by_line(document: Document) -> list[Heads | None]:
    """Those that stand last before each line."""
    found: list[Heads | None] = []
    current = None
    for line in document.lines:
        if is_row_of_heads(line):
            current = _heads(line)
        found.append(current)
    return found


def is_row_of_heads(line: Line) -> bool:
    return len(line.pieces) > 1 and len(line.text) < 200 and _names_columns(line.text)


@lru_cache(maxsize=50_000)
def _names_columns(text: str) -> bool:
    names = text.split("\t")
    if any(len(name) > _LONGEST_HEAD or any(map(str.isdigit, name)) for name in names) or names[0].endswith(":"):
        return False
    known = sum(bool(_field_of(name)) for name in names)
    return known >= 2 and known * 2 >= len(names)


def _field_of(name: str) -> Field | None:
    """Of “Titel / Inhalt”, the first. “Ort und Datum” is left to what each cell looks like."""
    parts = name.replace(" und ", "/").replace(",", "/").split("/")
    fields = [field for part in parts if (field := field_named(part))]
    return field_named(name) or (Field.DATES if fields == [Field.PLACE, Field.DATES] else next(iter(fields), None))


@lru_cache(maxsize=2048)
def _heads(line: Line) -> Heads:
    heads, start = [], 0
    for piece in line.pieces:
        span = Span(line.number, start, start + len(piece.text))
        heads.append(Head(piece.text, _field_of(piece.text), span, piece.left, piece.right))
        start = span.end + 1
    fields = [head.field for head in heads]
    if Field.TITLE not in fields and Field.CONTAINS in fields:
        place = fields.index(Field.CONTAINS)
        heads[place] = heads[place]._replace(field=Field.TITLE)
    return Heads(tuple(heads))
