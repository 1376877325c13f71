"""The tree that a document's own regularities and the archivist's corrections give."""

import re
from collections.abc import Sequence

from exports.formats.documents.lines import Document
from exports.imports.documents.corrections import Correction, Layout
from exports.imports.documents.fields.marking import learnt, mark_all
from exports.imports.documents.outline import Entry, Field, LeftOut, Marked, Outline, Role, Span


def propose(document: Document, layout: Layout | None = None, corrections: Sequence[Correction] = ()) -> Outline:
    outline = Outline([], [], [], [], [])
    said = {c["line"]: Role(c["role"]) for c in corrections if c["kind"] == "role"}
    heading = None
    for line in document.lines:
        number = re.match(r"\S*\d\S*(?=\s)", line.text)
        role = Role.ENTRY if number else Role.HEADING if line.pieces[0].is_bold else Role.CONTINUATION
        role = said.get(line.number, Role.LEFT_OUT if line.furniture else role)
        if role in (Role.CONTINUATION, Role.BOX):
            role = Role.CONTINUATION if outline.entries else Role.PREFACE
        outline.roles.append(role)
        if role == Role.LEFT_OUT:
            outline.left_out.append(LeftOut(Span(line.number, 0, len(line.text)), str(line.furniture)))
        elif role == Role.PREFACE:
            outline.preface.append(line.number)
        elif role == Role.HEADING:
            heading = line.number
            outline.entries.append(Entry([line.number], None, True))
        elif role == Role.ENTRY:
            marks = [Marked(Span(line.number, 0, number.end()), Field.SHELFMARK)] if number else []
            outline.entries.append(Entry([line.number], heading, False, marks))
        else:
            outline.entries[-1].lines.append(line.number)
    outline.doubts += mark_all(document, outline.entries, layout, corrections)
    return outline


def layout_of(document: Document, layout: Layout | None, corrections: Sequence[Correction]) -> Layout:
    return {"fields": learnt(document, propose(document, layout, corrections).entries, layout, corrections)}


def alike(document: Document, line: int) -> list[int]:
    return [line]
