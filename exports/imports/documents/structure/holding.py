"""Boxes, and shelfmarks that are used like them: what holds for the entries that follow."""

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.amounts import CONTAINER
from exports.imports.documents.outline import Entry, Field, Marked, Role, Span
from exports.imports.documents.structure.guessing import Guess


def mark_what_holds(guess: Guess, roles: list[Role], entries: list[Entry]) -> list[int]:
    """The first entry after such a line gets its words, and the others cite them. Gives the lines that none follows."""
    waiting = [guess.setting.lines[number] for number, role in enumerate(roles) if role == Role.BOX][::-1]
    described = [entry for entry in entries if not entry.is_heading]
    boxes_hold = bool(waiting) or 2 * sum(bool(_own(entry, Field.BOX)) for entry in described) < len(described)
    holding: dict[Field, Span] = {}
    unused = []
    for entry in described:
        new: dict[Field, Line] = {}
        while waiting and waiting[-1].number < entry.lines[0]:
            line = waiting.pop()
            field = Field.SHELFMARK if guess.shelfmarks_hold and line.number in guess.numbers else Field.BOX
            unused += [new[field].number] if field in new else []
            new[field] = line
        for field in (Field.SHELFMARK, Field.BOX):
            own = _own(entry, field)
            if field in new:
                marks = _marks_of(new[field], field)
                entry.marks += marks
                holding[field] = next(mark.span for mark in marks if mark.field == field)
            elif own and (
                guess.shelfmarks_hold if field == Field.SHELFMARK else boxes_hold and _is_in_column(guess, own)
            ):
                holding[field] = own
            elif not own and field in holding:
                entry.marks.append(Marked(holding[field], field, is_cited=True))
    return unused + [line.number for line in waiting]


def _own(entry: Entry, field: Field) -> Span | None:
    return next((mark.span for mark in entry.marks if mark.field == field), None)


def _is_in_column(guess: Guess, span: Span) -> bool:
    """A box that is only mentioned in an entry says nothing of the next."""
    return "\t" in guess.setting.lines[span.line].text[: span.start] or span.start == 0


def _marks_of(line: Line, field: Field) -> list[Marked]:
    found = CONTAINER.match(line.text) if field == Field.BOX else None
    end = found.end() if found and line.text[found.end() :].startswith((" ", "\t")) else len(line.text)
    marks = [Marked(Span(line.number, 0, end), field)]
    return [*marks, Marked(Span(line.number, end, len(line.text)), Field.LABEL)] if line.text[end:].strip() else marks
