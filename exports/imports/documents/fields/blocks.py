"""An entry as blocks of running text: its paragraphs and the cells of its columns, each with its lines joined."""

import re
from bisect import bisect_right
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from typing import NamedTuple

from exports.formats.documents.lines import Line, Piece
from exports.imports.documents.fields.amounts import CONTAINER, is_extent
from exports.imports.documents.fields.columns import NEAR, Head, Heads, Margins, is_row_of_heads
from exports.imports.documents.fields.dates import dates_in, is_date
from exports.imports.documents.fields.facts import are_facts, facts_in
from exports.imports.documents.fields.labels import Label, field_named, label_of
from exports.imports.documents.fields.wrapping import is_unfinished, joint, leaves_room
from exports.imports.documents.outline import Field, Span

BULLET = re.compile(r"[-–•*·] ")
_FREE = re.compile(r"[^\0\s](?:[^\0]*[^\0\s])?")
_FAR = 60
_FEWEST_LISTED = 2


class Part(NamedTuple):
    """What is still unmarked of one piece of a line."""

    span: Span
    text: str
    piece: Piece
    line: Line
    head: Head | None


@dataclass(eq=False)
class Block:
    parts: list[Part]
    is_aside: bool = False
    """It stands in a column beside the entry's first."""
    is_listed: bool = False
    """It is a whole row of a list within the entry."""
    text: str = ""
    starts: list[int] = field(default_factory=list)
    """Where each part begins in the text."""
    label: Label | None = None

    @property
    def head(self) -> Head | None:
        return self.parts[0].head

    def close(self) -> None:
        texts, length = [], 0
        for part, following in zip(self.parts, [*self.parts[1:], None], strict=True):
            dropped, between = 0, ""
            if following and following.line is part.line:
                between = "\t" if part is self.parts[0] else " "
            elif following:
                ends_line = part.span.end == len(part.line.text)
                dropped, between = joint(part.text, following.text, part.line.is_hyphenated if ends_line else None)
            self.starts.append(length)
            texts.append(part.text[: len(part.text) - dropped] + between)
            length += len(texts[-1])
        self.text = "".join(texts)
        self.label = label_of(self.text)

    def spans(self, start: int, end: int) -> list[Span]:
        """Where a stretch of the text stands in the document."""
        if not start and end == len(self.text):
            return [part.span for part in self.parts]
        spans = []
        for place in range(bisect_right(self.starts, start) - 1, bisect_right(self.starts, end - 1)):
            part, offset = self.parts[place], self.starts[place]
            is_passed = place + 1 < len(self.parts) and end >= self.starts[place + 1]
            first = max(start - offset, 0)
            words = part.text[first : None if is_passed else end - offset]
            if bare := words.strip():
                first += part.span.start + len(words) - len(words.lstrip())
                spans.append(Span(part.span.line, first, first + len(bare)))
        return spans

    def stretch_of(self, span: Span) -> tuple[int, int] | None:
        """Where some words of the document stand in the text."""
        stretches = [
            (offset + max(span.start - own.start, 0), min(offset + min(span.end, own.end) - own.start, len(self.text)))
            for (own, *_rest), offset in zip(self.parts, self.starts, strict=True)
            if own.line == span.line and own.start < span.end and span.start < own.end
        ]
        return (stretches[0][0], stretches[-1][1]) if stretches else None


@dataclass(eq=False)
class Passage:
    """The unmarked words of an entry. It is made once for the same lines, and so is compared by identity."""

    blocks: list[Block]
    is_heading: bool
    heads: list[Span]
    """Rows of heads that were repeated within it."""
    ends: list[Span] = field(default_factory=list)
    """The first and the last name of an entry that is only a list."""

    @cached_property
    def labels(self) -> list[tuple[str, str, bool]]:
        """Each possible label with its words, and whether it opens the entry."""
        labelled = ((block, block.label) for block in self.blocks)
        return [(label.name, b.text[label.end :], b is self.blocks[0]) for b, label in labelled if label]


@lru_cache(maxsize=30_000)
def passage_of(
    lines: tuple[Line, ...], taken: tuple[Span, ...], is_heading: bool, heads: Heads | None, margins: Margins
) -> Passage:
    """Without margins, each line is a paragraph."""
    repeated = [line for line in lines[1:] if is_row_of_heads(line)]
    rows = [
        row for line in lines if line not in repeated and (row := _parts(line, taken, None if is_heading else heads))
    ]
    if heads and not any(len(row) > 1 or _is_under_a_name(row[0]) for row in rows):
        rows = [[part._replace(head=None) for part in row] for row in rows]
    if (
        sum(map(_is_listed, rows)) >= _FEWEST_LISTED
        and not any(is_unfinished(p.text) for p in rows[0][1:])
        and not repeated
    ):
        return _listing(rows, is_heading)
    blocks: list[Block] = []
    columns: list[Block] = []
    for row in rows:
        for parts in _cells(row, row is rows[0]):
            _place(parts, parts[0] is row[0], blocks, columns, margins)
    for block in blocks:
        block.close()
    return Passage(blocks, is_heading, [Span(line.number, 0, len(line.text)) for line in repeated])


def _is_under_a_name(part: Part) -> bool:
    is_flush = part.head is not None and abs(part.head.left - part.piece.left) <= NEAR
    return is_flush and part.head is not None and part.head.field in (Field.WRITER, Field.ADDRESSEE)


def _parts(line: Line, taken: tuple[Span, ...], heads: Heads | None) -> list[Part]:
    free = line.text
    for span in taken:
        if span.line == line.number:
            free = free[: span.start] + "\0" * (span.end - span.start) + free[span.end :]
    parts, start = [], 0
    for piece in line.pieces:
        end = start + len(piece.text)
        for words in _FREE.finditer(free, start, end):
            parts.append(Part(Span(line.number, *words.span()), words[0], piece, line, None))
        start = end + 1
    if not heads:
        return parts
    over = heads.over([replace(part.piece, left=part.piece.left + _lead(part)) for part in parts], line)
    return [part._replace(head=head) for part, head in zip(parts, over, strict=True)]


def _lead(part: Part, label: Label | None = None) -> float:
    """The width of a number, and of a label, that stand before its words in the same piece."""
    signs = len(part.piece.text) - len(part.text) + (label.end if label else 0)
    return signs * (part.piece.right - part.piece.left) / len(part.piece.text)


def _is_listed(row: list[Part]) -> bool:
    return (
        len(row) > 1
        and not label_of(row[0].text + "\t")
        and not _is_fact(row[0].text)
        and any(is_date(part.text) for part in row)
    )


def _listing(rows: list[list[Part]], is_heading: bool) -> Passage:
    """Many names under one number, each with its dates. If nothing stands above them, the first and last name it."""
    blocks = [Block(row, is_listed=bool(place) or len(row) > 1) for place, row in enumerate(rows)]
    for block in blocks:
        block.close()
    leftmost = min(row[0].piece.left + _lead(row[0]) for row in rows)
    names = {row[0].text: row[0].span for row in rows if row[0].piece.left <= leftmost + 2 * NEAR}
    spans = list(names.values()) if blocks[0].is_listed else []
    return Passage(blocks, is_heading, [], spans[:1] + spans[1:][-1:])


def _cells(row: list[Part], opens_entry: bool) -> list[list[Part]]:
    """A label or a bullet that a tab sets off stays with its words. “Notizen” may also be a title, though."""
    first = row[0]
    named = field_named(first.text) if first.text[0].isupper() else None
    is_named = named in (Field.TITLE, Field.SHELFMARK) if opens_entry else named is not None
    is_label = not first.head and (is_named or (first.text[-1] in ":=" and label_of(first.text)))
    if len(row) > 1 and (is_label or BULLET.fullmatch(f"{first.text} ")):
        return [row[:2], *([part] for part in row[2:])]
    return [[part] for part in row]


def _place(parts: list[Part], opens_row: bool, blocks: list[Block], columns: list[Block], margins: Margins) -> None:
    """Adds the parts to the block above them, or begins one. `columns` holds the lowest block of each column."""
    part = parts[0]
    column = _column_above(part, opens_row, columns)
    if column is not None and len(parts) == 1 and _goes_on(columns[column], part, margins):
        columns[column].parts.append(part)
        return
    blocks.append(Block(parts, is_aside=column != 0 and bool(columns)))
    if column is None:
        columns.append(blocks[-1])
        del columns[1:-12]
    else:
        columns[column] = blocks[-1]


def _column_above(part: Part, opens_row: bool, columns: list[Block]) -> int | None:
    above = [(place, block.parts[-1]) for place, block in enumerate(columns) if block.parts[-1].line is not part.line]
    if part.head:
        return next((place for place, last in above if last.head == part.head), None)
    for place, last in above:
        if abs(last.piece.left - part.piece.left) <= NEAR or (place and abs(last.piece.right - part.piece.right) <= 2):
            return place
    return 0 if opens_row and columns else None


def _goes_on(block: Block, part: Part, margins: Margins) -> bool:
    last = block.parts[-1]
    label = label_of(part.text)
    if (label and (field_named(label.name) or part.text[0] == "#")) or BULLET.match(part.text):
        return block.is_aside and is_date(part.text)
    if last.line.is_hyphenated and last.span.end == len(last.line.text):
        return True
    if len(block.parts) == 1 and (own := label_of(last.text)) and own.end == len(last.text) and field_named(own.name):
        return True
    if part.head or block.is_aside:
        return _goes_on_in_column(last, part)
    if not margins:
        is_mid_sentence = part.text[0].islower() and last.text[-1].isalpha() and not are_facts(facts_in(part.text))
        return part.line.style == last.line.style and (is_unfinished(last.text) or is_mid_sentence)
    if (
        part.piece.left > last.piece.left + _FAR + _lead(last, label_of(last.text))
        or abs(part.line.size - last.line.size) > 0.6
    ):
        return False
    if is_unfinished(last.text):
        return True
    if part.line.space_before > 0.4 or (len(block.parts) == 1 and _is_fact(last.text)):
        return False
    if label and last.piece.is_bold != part.piece.is_bold:
        return False
    return not leaves_room(last.piece, part.text, margins.beside(last.piece))


def _goes_on_in_column(last: Part, part: Part) -> bool:
    """Two facts below each other stay apart, unless they are the halves of one date."""
    if (
        is_unfinished(last.text)
        or len(dates_in(f"{last.text} {part.text}")) == 1
        and is_date(f"{last.text} {part.text}")
    ):
        return True
    is_prose = part.head is not None and part.head.field not in (Field.DATES, None)
    return is_prose or not (_is_fact(last.text) or _is_fact(part.text))


def _is_fact(text: str) -> bool:
    return is_date(text) or is_extent(text) or bool(CONTAINER.fullmatch(text))
