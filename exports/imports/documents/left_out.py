"""All words of a document that reach neither a unit nor the preface, with the reason for each."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exports.formats.documents.lines import Document
from exports.imports.documents.outline import Field, LeftOut, Outline, Span
from exports.imports.tables.pairing import Cells

NAMES_A_FIELD = gettext_lazy("Read as the name of a field")
_WORD = re.compile(r"[^\W_]+")


def all_left_out(document: Document, outline: Outline, rows: Sequence[Cells]) -> list[LeftOut]:
    """In the document's order. `rows` are the cells of the entries.

    It does not take the outline's word that all has a place, but looks for each word in the cells that it is to reach.
    """
    settled: dict[int, list[Span]] = defaultdict(list)
    for span, _reason in outline.left_out:
        settled[span.line].append(span)
    labels, cited = set[Span](), set[Span]()
    for entry, cells in zip(outline.entries, rows, strict=True):
        own_name = ["Sperrvermerk"] if "access" in cells else []  # the element says it, so its cell need not
        said = " ".join([*cells.values(), *own_name]).casefold()
        for span, field, is_cited in entry.marks:
            if field == Field.LABEL and not is_cited:
                labels.add(span)
                settled[span.line].append(span)
            elif span not in cited:
                settled[span.line] += _words_within(document, span, said)
                cited |= {span} if is_cited else set()
    named = [LeftOut(span, str(NAMES_A_FIELD)) for span in labels if _WORD.search(text_of(document, span))]
    reason = _("Not taken over word for word")
    return sorted([*outline.left_out, *named, *(LeftOut(span, reason) for span in _others(document, outline, settled))])


def text_of(document: Document, span: Span) -> str:
    return " ".join(document.lines[span.line].text[span.start : span.end].split())


def _words_within(document: Document, span: Span, said: str) -> list[Span]:
    """Part of a word is enough, since a hyphen may have broken it."""
    words = _WORD.finditer(document.lines[span.line].text, span.start, span.end)
    return [Span(span.line, *word.span()) for word in words if word[0].casefold() in said]


def _others(document: Document, outline: Outline, settled: dict[int, list[Span]]) -> Iterator[Span]:
    """The stretches between the settled spans that hold a word."""
    preface = set(outline.preface)
    for line in (line for line in document.lines if line.number not in preface):
        reached, length = 0, len(line.text)
        for _line, start, end in sorted([*settled.get(line.number, ()), Span(line.number, length, length)]):
            if _WORD.search(line.text, reached, start):
                yield Span(line.number, reached, start)
            reached = max(reached, end)
