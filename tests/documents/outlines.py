"""Small lists as text, and their proposed trees as text."""

from textwrap import dedent

from exports.formats.documents.lines import Document, Line, Piece
from exports.imports.documents.outline import Field
from exports.imports.documents.structure.proposing import propose


def typed(text, *, has_paragraphs=True):
    """` | ` is a tab, each leading blank an indent, `*` before a line bold type, and `^` a new page."""
    lines, space, page = [], 0, 1
    for row in dedent(text).strip("\n").splitlines():
        if not row.strip():
            space += 1
            continue
        words, left = row.strip(), 6 * (len(row) - len(row.lstrip()))
        page += words.startswith("^")
        is_bold = words.lstrip("^").startswith("*")
        lefts = (left, 60, 300, 400, 450)
        pieces = [
            Piece(piece, at, at + 5 * len(piece), is_bold)
            for piece, at in zip(words.lstrip("^*").split(" | "), lefts, strict=False)
        ]
        lines.append(Line(len(lines), page, tuple(pieces), 11, space))
        space = 0
    return Document(lines, has_paragraphs)


def words_of(document, entry, field):
    spans = [mark.span for mark in entry.marks if mark.field == field]
    return " ".join(document.lines[line].text[start:end] for line, start, end in spans)


def tree(document, corrections=(), layout=None):
    """A dot for each level, `#` for a heading, the number in brackets, and the first word of the title."""
    depths, rows = {None: -1}, []
    for entry in propose(document, layout, corrections).entries:
        depths[entry.key] = depths[entry.parent] + 1
        shelfmark = words_of(document, entry, Field.NOTATION) or words_of(document, entry, Field.SHELFMARK)
        title = words_of(document, entry, Field.TITLE)
        word = (title.split() or [""])[0].rstrip(",")
        rows.append("." * depths[entry.key] + "#" * entry.is_heading + f"[{shelfmark}]" * bool(shelfmark) + word)
    return " ".join(rows)


def said(kind, line, *, to_all_alike=False, **more):
    return {"kind": kind, "line": line, "to_all_alike": to_all_alike, **more}
