"""From the roles of the lines to headings and entries, each with its number."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import pairwise

from exports.formats.documents.lines import Document, Line
from exports.imports.documents.fields.amounts import CONTAINER, container_field
from exports.imports.documents.outline import Entry, Field, Marked, Role, Span
from exports.imports.documents.structure.correcting import Said
from exports.imports.documents.structure.guessing import Guess
from exports.imports.documents.structure.nesting import Node
from exports.imports.documents.structure.numbers import Number, number_in


def entries_of(guess: Guess, said: Said, roles: list[Role]) -> tuple[list[Entry], list[Node]]:
    """Without their parents, and beside them what decides these."""
    lines, entries = guess.setting.lines, []
    for number, role in enumerate(roles):
        if role in (Role.HEADING, Role.ENTRY):
            entries.append(Entry([number], None, role == Role.HEADING))
        elif role == Role.CONTINUATION:
            entries[-1].lines.append(number)
        else:
            continue
        entries += [Entry([number], None, start=start) for start in sorted(said.cuts.get(number, ()))]
    nodes = []
    for entry, end in zip(entries, _ends(lines, entries), strict=True):
        first = lines[entry.lines[0]]
        own = _number_of(guess, said, entry)
        if own and own.span.line == entry.lines[-1] and own.span.end > end:
            own = None
        if own:
            # A range, as in “12–19 Briefe”, gives the shelfmarks of what stands below.
            field = Field.NOTATION if entry.is_heading and not own.until else Field.SHELFMARK
            entry.marks = _marks_of(lines[own.span.line], own, entry.start * (own.span.line == first.number), field)
            if own.rest and own.rest.line in entry.lines and not said.cuts.get(own.rest.line):
                entry.marks.append(Marked(own.rest, field))
            entry.marks += [
                Marked(Span(line, 0, guess.labels[line]), Field.LABEL)
                for line in entry.lines
                if line in guess.labels and line != own.span.line and not said.cuts.get(line)
            ]
        nodes.append(guess.node(first, entry.is_heading, own))
    return entries, nodes


@contextmanager
def fencing(document: Document, entries: list[Entry]) -> Iterator[None]:
    """While the words are marked, an entry that shares a line takes the other's part of it for marked already."""
    lines, fences = document.lines, []
    for entry, end in zip(entries, _ends(lines, entries), strict=True):
        last = lines[entry.lines[-1]]
        spans = [Span(entry.lines[0], 0, entry.start), Span(last.number, end, len(last.text))]
        if spans := [span for span in spans if span.start < span.end]:
            entry.marks += [Marked(span, Field.LABEL) for span in spans]
            fences.append((entry, end))
    yield
    for entry, end in fences:
        clipped = (mark._replace(span=_within(mark.span, entry, end)) for mark in entry.marks)
        entry.marks = [mark for mark in clipped if mark.span.start < mark.span.end]


def _within(span: Span, entry: Entry, end: int) -> Span:
    start = max(span.start, entry.start) if span.line == entry.lines[0] else span.start
    return Span(span.line, start, min(span.end, end) if span.line == entry.lines[-1] else span.end)


def _ends(lines: list[Line], entries: list[Entry]) -> Iterator[int]:
    """Where each ends in its last line."""
    for entry, following in pairwise([*entries, Entry([], None)]):
        yield following.start or len(lines[entry.lines[-1]].text)


def _number_of(guess: Guess, said: Said, entry: Entry) -> Number | None:
    first = entry.lines[0]
    if not entry.start and (own := guess.numbers.get(first)) and own.span.line in entry.lines:
        return own
    if not entry.start and first not in said.roles:
        return None
    own = number_in(guess.setting.lines[first], entry.start) if entry.start else guess.possible_numbers.get(first)
    if not own or (entry.is_heading and own.is_alone):
        return None
    is_in_column = own.is_set_off and not own.is_alone
    return (
        own
        if is_in_column or not (own.is_suspect or (own.is_worded and not own.is_alone and not own.closing))
        else None
    )


def _marks_of(line: Line, number: Number, start: int, field: Field) -> list[Marked]:
    """“Kasten 3, Mappe 2” is a shelfmark that names its containers too."""
    span = number.span
    end = span.start + len(line.text[span.start : span.end].rstrip(" -–"))
    marks = [Marked(span._replace(end=end), field)]
    if end < span.end:
        marks.append(Marked(span._replace(start=end), Field.LABEL))
    if number.span.start > start and not number.is_at_right:
        marks.append(Marked(Span(line.number, start, number.span.start), Field.LABEL))
    if number.is_worded:
        for found in CONTAINER.finditer(line.text, number.span.start, number.span.end):
            marks.append(Marked(Span(line.number, *found.span()), container_field(found), is_cited=True))
    return marks
