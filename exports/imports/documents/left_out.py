"""All words of a document that reach neither a unit nor the preface, with the reason for each."""

from collections import defaultdict
from collections.abc import Iterator

from django.utils.translation import gettext as _

from exports.formats.documents.lines import Document
from exports.imports.documents.outline import Field, LeftOut, Outline, Span


def all_left_out(document: Document, outline: Outline) -> list[LeftOut]:
    """In the document's order. It does not take the outline's word for it that every word has a place."""
    reason = _("Only names a field")
    labels = {mark.span for entry in outline.entries for mark in entry.marks if mark.field == Field.LABEL}
    named = [*outline.left_out, *(LeftOut(span, reason) for span in labels if _has_words(document, span))]
    reason = _("Fits no field")
    return sorted([*named, *(LeftOut(span, reason) for span in _gaps(document, outline) if _has_words(document, span))])


def text_of(document: Document, span: Span) -> str:
    return " ".join(document.lines[span.line].text[span.start : span.end].split())


def _has_words(document: Document, span: Span) -> bool:
    return any(map(str.isalnum, document.lines[span.line].text[span.start : span.end]))


def _gaps(document: Document, outline: Outline) -> Iterator[Span]:
    placed: dict[int, list[Span]] = defaultdict(list)
    for entry in outline.entries:
        for mark in entry.marks:
            placed[mark.span.line].append(mark.span)
    for span, _reason in outline.left_out:
        placed[span.line].append(span)
    preface = set(outline.preface)
    for line in document.lines:
        if line.number in preface:
            continue
        reached = 0
        for _line, start, end in sorted(placed.get(line.number, ())):
            if start > reached + 1 or (start > reached and line.text[reached].isalnum()):
                yield Span(line.number, reached, start)
            reached = max(reached, end)
        if reached < len(line.text):
            yield Span(line.number, reached, len(line.text))
