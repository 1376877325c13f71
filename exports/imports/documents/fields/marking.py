"""Gives every word of the entries its field."""

from collections.abc import Sequence
from typing import Any

from exports.formats.documents.lines import Document
from exports.imports.documents.corrections import Correction, Layout
from exports.imports.documents.outline import Doubt, Entry, Field, Marked, Span


def mark_all(
    document: Document, entries: list[Entry], layout: Layout | None, corrections: Sequence[Correction]
) -> list[Doubt]:
    for entry in entries:
        for number in entry.lines:
            start = max((m.span.end for m in entry.marks if m.span.line == number and not m.is_cited), default=0)
            if (text := document.lines[number].text)[start:].strip():
                entry.marks.append(Marked(Span(number, start, len(text)), Field.TITLE))
    return []


def learnt(
    document: Document, entries: list[Entry], layout: Layout | None, corrections: Sequence[Correction]
) -> list[dict[str, Any]]:
    return []
