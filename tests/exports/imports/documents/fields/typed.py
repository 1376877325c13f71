"""Lists whose entries are given, so that only their fields have to be found. All names in them are fictional."""

import re

from exports.formats.documents.lines import Document, Line, Piece
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.fields.marking import learnt, mark_all
from exports.imports.documents.outline import Entry, Field, Marked, Span

_LETTER = 5


class TypedList:
    """A line with `§` and a number begins an entry, one with `=` is a heading, and `^` belongs to neither."""

    def __init__(self, *texts, stops=(0, 40, 300, 400, 500), has_paragraphs=True):
        self.texts = [line for text in texts for line in text.split("\n")]
        lines = [_line(number, text.lstrip("§=^"), stops) for number, text in enumerate(self.texts)]
        self.document = Document(lines, has_paragraphs)

    def entries(self):
        entries, heading = [], None
        for line, text in zip(self.document.lines, self.texts, strict=True):
            if text.startswith("="):
                heading = line.number
                entries.append(Entry([heading], None, True))
            elif text.startswith("§"):
                number = Marked(Span(line.number, *re.match(r"\S+", line.text).span()), Field.SHELFMARK)
                entries.append(Entry([line.number], heading, False, [number]))
            elif not text.startswith("^"):
                entries[-1].lines.append(line.number)
        return entries

    def marked(self, *corrections, layout=None):
        entries = self.entries()
        self.doubts = [doubt.message for doubt in mark_all(self.document, entries, layout, corrections)]
        return entries

    def cells(self, *corrections, layout=None):
        """Of the entries, without their shelfmarks."""
        rows = (cells_of(self.document, e) for e in self.marked(*corrections, layout=layout) if not e.is_heading)
        return [{key: text for key, text in row.items() if key != "shelfmark"} for row in rows]

    def column(self, key, *corrections, layout=None):
        return [row.get(key, "") for row in self.cells(*corrections, layout=layout)]

    def layout(self, *corrections):
        return {"fields": learnt(self.document, self.marked(*corrections), None, corrections)}

    def mark(self, words, field, *, to_all_alike=True):
        line = next(line for line in self.document.lines if words in line.text)
        start = line.text.index(words)
        place = {"line": line.number, "start": start, "end": start + len(words)}
        return {"kind": "mark", "field": field, "to_all_alike": to_all_alike, **place}


def numbered(*texts, **setting):
    return TypedList(*(f"§{number}\t{text}" for number, text in enumerate(texts, 1)), **setting)


def _line(number, text, stops):
    is_hyphenated = text.endswith("¬")
    cells = zip(text.replace("¬", "-").split("\t"), stops, strict=False)
    pieces = tuple(Piece(cell, left, left + _LETTER * len(cell)) for cell, left in cells if cell)
    return Line(number, 1, pieces, is_hyphenated=is_hyphenated)
