"""Marks the furniture that the file itself does not name."""

from dataclasses import replace

from exports.formats.documents.furniture.lookups import lookups, titles_of_lookups
from exports.formats.documents.furniture.margins import around_pages, typed_page_numbers
from exports.formats.documents.lines import Line


def with_furniture(lines: list[Line]) -> list[Line]:
    has_pages = lines[-1].page > 1 and any(line.top for line in lines)
    found = around_pages(lines) if any(line.top for line in lines) else {}
    if not has_pages:
        found |= typed_page_numbers(lines)
    found |= titles_of_lookups(lines) | lookups(
        [line for line in lines if not line.furniture and line.number not in found]
    )
    return [replace(line, furniture=found[line.number]) if line.number in found else line for line in lines]
