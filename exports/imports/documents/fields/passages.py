"""Joins the lines of an entry to blocks: its paragraphs, and the cells of its columns."""

import re
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.blocks import BULLET, Block
from exports.imports.documents.fields.columns import NEAR, Heads, is_row_of_heads
from exports.imports.documents.fields.dates import dates_in, is_date
from exports.imports.documents.fields.facts import is_fact, leading_fact
from exports.imports.documents.fields.labels import field_named, label_of
from exports.imports.documents.fields.parts import Part, parts_of
from exports.imports.documents.fields.restrictions import remark_at_the_end
from exports.imports.documents.fields.setting import Setting
from exports.imports.documents.fields.wrapping import is_unfinished, leaves_room
from exports.imports.documents.outline import Field, Span

_BEGUN_DATE = re.compile(r"\d|[A-Z][a-zä]+\.?$")
_FAR, _LONGEST_NUMBER = 60, 20
_FEWEST_LISTED = 2
_MOST_COLUMNS = 12
_DATED = (Field.DATES, Field.PLACE)


@dataclass(eq=False)
class Passage:
    """The unmarked words of an entry. It is made once for the same lines, and so is compared by identity."""

    blocks: list[Block]
    is_heading: bool
    heads: list[Span] = field(default_factory=list)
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
    lines: tuple[Line, ...], taken: tuple[Span, ...], is_heading: bool, heads: Heads | None, setting: Setting
) -> Passage:
    repeated = {line.number: Span(line.number, 0, len(line.text)) for line in lines[1:] if is_row_of_heads(line)}
    rows = [
        row
        for line in lines
        if line.number not in repeated and (row := parts_of(line, taken, None if is_heading else heads))
    ]
    if heads and not any(len(row) > 1 or _is_under_a_name(row[0]) for row in rows):
        rows = [[part._replace(head=None) for part in row] for row in rows]
    joined = next((at for at, row in enumerate(rows) if at and _had_a_number(row, rows[0][0])), len(rows))
    rows, added = rows[:joined], [Block(row, is_listed=True) for row in rows[joined:]]
    if _is_listing(rows):
        passage = Passage([Block(row, is_listed=row is not rows[0] or len(row) > 1) for row in rows], is_heading)
        passage.ends = _ends_of(rows) if passage.blocks[0].is_listed else []
    else:
        passage = Passage(_Joiner(rows, setting).blocks, is_heading)
        dated = [b for b in passage.blocks[1:] if not b.is_aside and _is_dated_fact(b.parts[0].text)]
        for block in dated if len(dated) > _FEWEST_LISTED else ():
            block.is_listed = True
    passage.blocks += added
    passage.heads = list(repeated.values())
    for block in passage.blocks:
        block.close()
    return passage


def _had_a_number(row: list[Part], title: Part) -> bool:
    """An entry that was joined to this one still has it in the margin. Its words become this one's contents."""
    first = row[0]
    is_number = any(map(str.isdigit, first.text)) and len(first.text) <= _LONGEST_NUMBER and not is_fact(first.text)
    return is_number and len(row) > 1 and title.span.start > 0 and first.left < title.left - NEAR


def _is_under_a_name(part: Part) -> bool:
    head = part.head
    return head is not None and abs(head.left - part.left) <= NEAR and head.field in (Field.WRITER, Field.ADDRESSEE)


def _is_listing(rows: list[list[Part]]) -> bool:
    """Many names under one number, each with its dates. The halves of a wrapped date make no such list."""
    dated = [
        date
        for first, *others in rows
        if others and not label_of(f"{first.text}\t") and not is_fact(first.text)
        for date in [part.text for part in others if is_date(part.text)][:1]
    ]
    is_wrapped = len(dated) == _FEWEST_LISTED and (is_unfinished(dated[0]) or _spans_the_break(*dated))
    return len(dated) >= _FEWEST_LISTED and not is_wrapped


def _is_dated_fact(text: str) -> bool:
    """Several such lines below a title divide the entry."""
    return bool(leading_fact(text) and dates_in(text))


def _ends_of(rows: list[list[Part]]) -> list[Span]:
    firsts = [row[0] for row in rows if abs(row[0].left - rows[0][0].left) <= 2 * NEAR]
    names = list({part.text: part.span for part in firsts}.values())
    return names[:1] + names[1:][-1:]


class _Joiner:
    def __init__(self, rows: list[list[Part]], setting: Setting) -> None:
        self.setting = setting
        self.blocks: list[Block] = []
        self.columns: list[Block] = []
        """The lowest block of each."""
        dated = [part for row in rows for part in row if leading_fact(part.text) in _DATED]
        beside = [part for row in rows for part in row[1:] if dates_in(part.text)]
        self.date = next(iter(beside + dated[-1:]), None)
        """Where the entry's own date most likely stands. Another at the start of a line is only wrapped text."""
        for row in rows:
            for parts in _cells(row, row is rows[0]):
                self._place(parts, parts[0] is row[0])

    def _place(self, parts: list[Part], opens_row: bool) -> None:
        column = self._column_above(parts[0], opens_row)
        if column is not None and len(parts) == 1 and self._goes_on(self.columns[column], parts[0]):
            self.columns[column].parts += parts
            return
        self.blocks.append(Block(parts, is_aside=column != 0 and bool(self.columns)))
        if column is None:
            self.columns.append(self.blocks[-1])
            del self.columns[1:-_MOST_COLUMNS]
        else:
            self.columns[column] = self.blocks[-1]

    def _column_above(self, part: Part, opens_row: bool) -> int | None:
        above = [
            (at, block.parts[-1]) for at, block in enumerate(self.columns) if block.parts[-1].line is not part.line
        ]
        if part.head:
            return next((at for at, last in above if last.head == part.head), None)
        for at, last in above:
            if abs(last.piece.left - part.piece.left) <= NEAR or (at and abs(last.piece.right - part.piece.right) <= 2):
                return at
        return 0 if opens_row and self.columns else None

    def _goes_on(self, block: Block, part: Part) -> bool:
        last = block.parts[-1]
        if last.line.is_hyphenated and last.span.end == len(last.line.text):
            return True
        if (label := label_of(part.text)) and (field_named(label.name) or part.text[0] == "#"):
            return False
        if remark_at_the_end(part.text) == 0 and part.text[0].isupper():
            return False
        own = label_of(last.text) if len(block.parts) == 1 else None
        if own and own.end == len(last.text) and field_named(own.name):
            return True
        if part.head or block.is_aside:
            return _goes_on_in_column(last, part)
        if len(block.parts) == 1 and is_fact(last.text):
            return _spans_the_break(last.text, part.text)
        if BULLET.match(part.text) and (
            BULLET.match(block.parts[0].text) or _ends_sentence(last, part) or not self.setting.margins
        ):
            return False
        return self._wraps(last, part, own.end if own else 0) if self.setting.margins else _is_one_sentence(last, part)

    def _wraps(self, last: Part, part: Part, label_length: int) -> bool:
        if part.left > last.left + label_length * last.letter + _FAR or abs(part.line.size - last.line.size) > 0.6:
            return False
        fact = leading_fact(part.text)
        if fact and _BEGUN_DATE.search(last.text[-20:]) and _spans_the_break(last.text, part.text):
            return True
        if fact in self.setting.on_own_lines and (fact not in _DATED or part is self.date):
            return False
        if is_unfinished(last.text):
            return True
        if part.line.space_before > 0.4 and part.line.page == last.line.page:
            return False
        if last.piece.is_bold != part.piece.is_bold and (last.text[-1] == "." or label_of(part.text)):
            return False
        beside = (column.parts[0].piece.left for column in self.columns[1:])
        margin = min([self.setting.margin_of(last.piece), *(left for left in beside if left > last.left)])
        return not leaves_room(last.piece, part.text, margin)


def _cells(row: list[Part], opens_entry: bool) -> list[list[Part]]:
    """A label or a bullet that a tab sets off stays with its words. “Notizen” may also be a title, though."""
    first = row[0]
    named = field_named(first.text) if first.text[0].isupper() else None
    is_named = named in (Field.TITLE, Field.SHELFMARK) if opens_entry else named is not None
    is_label = not first.head and (is_named or (first.text[-1] in ":=" and label_of(first.text) and not opens_entry))
    if len(row) > 1 and (is_label or BULLET.fullmatch(f"{first.text} ")):
        return [row[:2], *([part] for part in row[2:])]
    return [[part] for part in row]


def _ends_sentence(last: Part, part: Part) -> bool:
    """The dash before a date is no bullet."""
    return last.text[-1] in ":." and not leading_fact(part.text[2:] or part.text)


def _is_one_sentence(last: Part, part: Part) -> bool:
    is_mid_sentence = part.text[0].islower() and last.text[-1].isalpha() and not leading_fact(part.text)
    return part.line.style == last.line.style and (is_unfinished(last.text) or is_mid_sentence)


def _goes_on_in_column(last: Part, part: Part) -> bool:
    """Two facts below each other stay apart, unless they are the halves of one date."""
    if is_unfinished(last.text) or _spans_the_break(last.text, part.text):
        return True
    is_prose = part.head is not None and part.head.field not in (Field.DATES, None)
    return is_prose or not (is_fact(last.text) or is_fact(part.text))


def _spans_the_break(above: str, below: str) -> bool:
    return any(start < len(above) < end - 1 for start, end in dates_in(f"{above} {below}"))
