"""Statements as the text of a cell, and that text cut into entries again."""

import re
from collections.abc import Collection, Mapping
from typing import TypeAlias

from authority.description.headings import Heading
from cataloguing.cells.closures import closure_entry
from cataloguing.cells.columns import LEVEL, Column
from cataloguing.cells.relations import relation_entry
from cataloguing.description.levels import Audience, Level
from cataloguing.description.references import REFERENCE_ELEMENTS
from cataloguing.models import Unit, UnitDraft
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.elements.display import main_text
from core.text.folding import clean_line
from core.text.prose import clean_prose, prose_from_text, prose_text

_BETWEEN_NOTES = re.compile(r"\n[^\S\n]*-{3}[^\S\n]*\n")
_BRACKETED = r"\([^()]{0,200}\)|\[[^\[\]]{0,200}\]"
_MARKS = {"languages": ";|,/\n", "scripts": ";|,\n", "digital_copies": "|\n"}
_LISTS = ("dates", "identifiers", "containers", *REFERENCE_ELEMENTS, "content_types", "media_types", "carrier_types")
Described: TypeAlias = Unit | UnitDraft | UnitInContext


def cell_text(column: Column, row: Described, headings: Mapping[int, Heading], *, numbers: bool = True) -> str:
    """`headings` holds the linked records. With `numbers`, each name carries its GND number or identifier."""
    if not column.is_element:
        return str(Level(row.level).label if column == LEVEL else Audience(row.audience).label)
    if column.name not in row.description:
        return ""
    return joined_entries(column, column.statements(row.description), headings, numbers=numbers)


def joined_entries(column: Column, shown: list[Statement], headings: Mapping[int, Heading], *, numbers: bool) -> str:
    return separator_of(column).join(entry_text(column, statement, headings, numbers=numbers) for statement in shown)


def entry_text(column: Column, statement: Statement, headings: Mapping[int, Heading], *, numbers: bool = True) -> str:
    if column.is_link:
        heading = headings[statement["record"]]
        number = f"GND {heading.gnd_id}" if heading.gnd_id else f"ID {heading.identifier}"
        return f"{heading} [{number}]" if numbers else str(heading)
    if column.as_html:
        return statement["text"]
    if column.name == "related_units":
        return relation_entry(statement)
    if column.name == "closure":
        return closure_entry(statement)
    return main_text(column.element, statement, {})


def tidy(column: Column, text: str) -> str:
    """Texts that differ only in their white space are the same entry."""
    if column.as_html:
        return clean_prose(text)
    return prose_text(prose_from_text(text)) if column.is_prose else clean_line(text)


def entries_of(column: Column, text: str, known: Collection[str] = ()) -> list[str]:
    """A separator counts for nothing inside brackets, or inside one of the `known` entries."""
    if not column.element.repeatable:
        pieces = [text]
    elif column.is_prose:
        pieces = _cut(text.replace("\r\n", "\n"), _BETWEEN_NOTES.pattern, "", known)
    else:
        marks = _MARKS.get(column.name) or (";|\n" if separator_of(column) == "; " else "|")
        pieces = _cut(text, f"[{marks}]", _BRACKETED, known)
    return [entry for piece in pieces if (entry := tidy(column, piece))]


def separator_of(column: Column) -> str:
    if column.is_prose:
        return "\n---\n"
    return "; " if column.is_link or column.name in (*_LISTS, "languages", "scripts") else " | "


def _cut(text: str, separator: str, protected: str, known: Collection[str]) -> list[str]:
    if not re.search(separator, text):
        return [text]
    whole = sorted((entry for entry in known if re.search(separator, entry)), key=len, reverse=True)
    pattern = "|".join(filter(None, [*map(re.escape, whole), protected, f"({separator})"]))
    cuts = [match.span() for match in re.finditer(pattern, text) if match[1]]
    starts, ends = [0, *(end for _start, end in cuts)], [*(start for start, _end in cuts), len(text)]
    return [text[start:end] for start, end in zip(starts, ends, strict=True)]
