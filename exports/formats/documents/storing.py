"""A document as JSON, so that its file is read only once and corrections keep their lines in later releases."""

from dataclasses import fields
from typing import Any

from exports.formats.documents.lines import Document, Furniture, Line, Piece

_DEFAULTS = {kind: [(field.name, field.default) for field in fields(kind)] for kind in (Line, Piece)}


def to_json(document: Document) -> dict[str, Any]:
    return {
        "lines": [_line_as_json(line) for line in document.lines],
        "has_paragraphs": document.has_paragraphs,
        "tables": [[rows.start, rows.stop] for rows in document.tables],
        "remarks": document.remarks,
    }


def from_json(stored: dict[str, Any]) -> Document:
    lines = [_line_from(line) for line in stored["lines"]]
    return Document(lines, stored["has_paragraphs"], [range(*rows) for rows in stored["tables"]], stored["remarks"])


def _unusual(part: Line | Piece) -> dict[str, Any]:
    return {name: value for name, default in _DEFAULTS[type(part)] if (value := getattr(part, name)) != default}


def _line_as_json(line: Line) -> dict[str, Any]:
    stored = _unusual(line) | {"pieces": [_unusual(piece) for piece in line.pieces]}
    if line.bold:
        stored["bold"] = [list(stretch) for stretch in line.bold]
    if line.furniture:
        stored["furniture"] = line.furniture.value
    return stored


def _line_from(stored: dict[str, Any]) -> Line:
    values: dict[str, Any] = stored | {"pieces": tuple(Piece(**piece) for piece in stored["pieces"])}
    if "bold" in stored:
        values["bold"] = tuple((start, end) for start, end in stored["bold"])
    if "furniture" in stored:
        values["furniture"] = Furniture(stored["furniture"])
    return Line(**values)
