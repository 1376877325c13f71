"""Turns the cuts of an entry's blocks into marks on the document's lines, and tells what is doubtful about them."""

import re
from functools import lru_cache
from typing import NamedTuple

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from core.dates.doubts import warning_about
from core.dates.reading import span_of
from core.text.shortening import shortened
from exports.imports.documents.fields.blocks import Block
from exports.imports.documents.fields.cutting import Cutting
from exports.imports.documents.fields.dates import MISTYPED_YEAR, retyped
from exports.imports.documents.fields.facts import Cut, sign_before
from exports.imports.documents.fields.labels import key_named
from exports.imports.documents.fields.names import names_in_title
from exports.imports.documents.fields.passages import Passage
from exports.imports.documents.fields.republican import in_gregorian
from exports.imports.documents.outline import Doubt, Entry, Field, Marked, Span

_NAMES = (Field.WRITER, Field.ADDRESSEE)
_LONGEST_QUOTATION = 60
_MISTYPED = _("“%(text)s” has a letter for a figure. It is read as %(year)s.")
_GAP = _("“%(text)s” seems to describe no papers. Leave the line out if the number is not in use.")
_ONLY_A_GAP = re.compile(r"(?i)[(\[]?(?:entfällt|entfallen|fehlt|frei|leer|kassiert|nicht (?:vergeben|belegt))[.)\]]*")
_FROM_TITLE = _("“%(text)s” is part of the title, and is taken for the date too.")
_PASSED_OVER = _("“%(text)s” stays in the title. Mark it if it is the date of the entry.")


class Found(Marked):
    """A mark that was made here, unlike those that an entry came with."""

    __slots__ = ()


class Wrapped(Found):
    """It goes on with the mark before it, in the next line or column."""

    __slots__ = ()


def _found(spans: list[Span], field: Field, is_cited: bool) -> list[Found]:
    return [(Wrapped if place else Found)(span, field, is_cited) for place, span in enumerate(spans)]


def given_marks(entry: Entry) -> list[Marked]:
    return [mark for mark in entry.marks if not isinstance(mark, Found)]


class Question(NamedTuple):
    """A doubt before it is put into the language of its request."""

    line: int
    message: StrOrPromise | None
    """None for what the reader of dates says of the text."""
    text: str

    def as_doubt(self) -> Doubt:
        if self.message is None:
            return Doubt(self.line, warning_about(self.text))
        short = shortened(self.text, _LONGEST_QUOTATION)
        return Doubt(self.line, self.message % {"text": short, "year": retyped(short)})


@lru_cache(maxsize=60_000)
def marks_of(passage: Passage, cutting: Cutting) -> tuple[list[Marked], list[Question]]:
    marks: list[Marked] = [Found(span, Field.LABEL) for span in passage.heads]
    marks += [Found(span, Field.TITLE, True) for span in passage.ends]
    questions: list[Question] = []
    for block, cuts in zip(passage.blocks, cutting.cuts, strict=True):
        found, asked = _marks_in(block, tuple(cuts))
        marks += found
        questions += asked
    if cutting.passed_over:
        questions.append(Question(passage.blocks[0].parts[0].span.line, _PASSED_OVER, cutting.passed_over))
    if passage.blocks and _ONLY_A_GAP.fullmatch(passage.blocks[0].text):
        questions.append(Question(passage.blocks[0].parts[0].span.line, _GAP, passage.blocks[0].text))
    return marks, questions


@lru_cache(maxsize=200_000)
def _marks_in(block: Block, cuts: tuple[Cut, ...]) -> tuple[list[Found], list[Question]]:
    marks, questions = [], []
    if block.head and cuts and cuts[0].field == Field.NOTE and (not block.head.field or key_named(block.head.name)):
        marks.append(Found(block.head.span, Field.LABEL, True))
    for start, end, field, is_cited in _covering(block.text, _with_whole_title(sorted(cuts))):
        spans = block.spans(start, end)
        marks += _found(spans, field, is_cited)
        is_in_sentence = is_cited and not block.is_listed and len(cuts) == 2 and sign_before(block.text, start) == " "
        if field == Field.DATES and spans:
            questions += _questions_on(block.text[start:end], spans[0].line, is_in_sentence)
    return marks, questions


@lru_cache(maxsize=60_000)
def names_of(passage: Passage, cutting: Cutting, role: Field | None) -> list[Marked]:
    """Those that the title cites, unless the entry has names outside it. Marking one of two leaves the other."""
    blocks = zip(passage.blocks, cutting.cuts, strict=True)
    cuts = [(block, cut) for block, cuts in blocks for cut in _with_whole_title(sorted(cuts))]
    marked = [cut for _block, cut in cuts if cut.field in _NAMES]
    if not all(cut.is_cited for cut in marked):
        return []
    return next((_cited(block, cut, role, marked) for block, cut in cuts if cut.field == Field.TITLE), [])


def _cited(block: Block, title: Cut, role: Field | None, marked: list[Cut]) -> list[Marked]:
    found = (name.moved(title.start) for name in names_in_title(block.text[title.start : title.end], role))
    names = (
        name
        for name in found
        if not any(cut.field == name.field or (cut.start < name.end and name.start < cut.end) for cut in marked)
    )
    return [mark for name in names for mark in _found(block.spans(name.start, name.end), name.field, True)]


def _with_whole_title(cuts: list[Cut]) -> list[Cut]:
    """A name beside the title, or a fact in the midst of it, is only cited: “Brief von … an …” stays a sentence."""
    titles = [cut for cut in cuts if cut.field == Field.TITLE]
    if not titles or len(cuts) == 1:
        return cuts
    reach = [cut for cut in cuts if cut.field == Field.TITLE or cut.field in _NAMES]
    start, end = reach[0].start, max(cut.end for cut in reach)
    inside = [cut for cut in cuts if start <= cut.start < end and cut.field != Field.TITLE]
    if any(cut.field in (Field.LABEL, Field.NOTE, Field.CONTAINS, Field.ALSO_CONTAINS) for cut in inside):
        return cuts
    outside = [cut for cut in cuts if not start <= cut.start < end]
    return sorted([*outside, Cut(start, end, Field.TITLE), *(cut._replace(is_cited=True) for cut in inside)])


def _covering(text: str, cuts: list[Cut]) -> list[Cut]:
    """The labels and signs between the cuts get marks too."""
    covering, reached = [], 0
    for cut in cuts:
        if not cut.is_cited:
            if cut.start > reached:
                covering.append(Cut(reached, cut.start, Field.LABEL))
            reached = cut.end
        covering.append(cut)
    return [*covering, Cut(reached, len(text), Field.LABEL)] if reached < len(text) else covering


def _questions_on(date: str, line: int, is_in_sentence: bool) -> list[Question]:
    if MISTYPED_YEAR.search(date):
        return [Question(line, _MISTYPED, date)]
    if is_in_sentence:
        return [Question(line, _FROM_TITLE, date)]
    return [Question(line, None, date)] if not span_of(in_gregorian(date)) and warning_about(date) else []


def overlaid(marks: list[Marked], span: Span, field: Field) -> list[Marked]:
    """The marks, with these words taken from whatever field they had."""
    kept = []
    for mark in marks:
        line, start, end = mark.span
        if line != span.line or end <= span.start or span.end <= start:
            kept.append(mark)
            continue
        cuts = [
            (start, span.start, mark.field),
            (max(start, span.start), min(end, span.end), field),
            (span.end, end, mark.field),
        ]
        kept += [Marked(Span(line, first, last), own, mark.is_cited) for first, last, own in cuts if first < last]
    return kept
