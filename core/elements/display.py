"""Statements as plain text, for lists, comparisons and search."""

from collections.abc import Iterator, Mapping
from typing import Any

from django.utils.translation import gettext as _

from core.elements.declaration import INTERNAL, Element, Part, Statement, Value
from core.prose import prose_text

Names = Mapping[int, Any]
"""Authority records, or anything else that prints as their name, by primary key."""


def part_text(part: Part, value: Any, names: Names) -> str:
    match part.value:
        case Value.PROSE:
            return prose_text(value)
        case Value.TERMS:
            return ", ".join(value)
        case Value.RECORD:
            return str(names.get(value) or _("(deleted)"))
        case Value.CHOICE:
            return str(dict(part.choices).get(value, value))
        case Value.FLAG:
            return str(part.label)
        case _:
            return str(value)


def main_text(element: Element, statement: Statement, names: Names) -> str:
    """The first essential part that has a value: the name, the title, the date as typed."""
    part = next((part for part in element.parts if part.essential and part.name in statement), None)
    return part_text(part, statement[part.name], names) if part else ""


def statement_text(element: Element, statement: Statement, names: Names) -> str:
    """All of a statement on one line: `Kubin, Alfred (1877-1959) [Verfasser, Illustrator; ermittelt]`."""
    main = main_text(element, statement, names)
    others = [text for text in _texts(element, statement, names) if text != main]
    if statement.get(INTERNAL):
        others.append(_("internal"))
    return f"{main} [{'; '.join(others)}]" if others else main


def _texts(element: Element, statement: Statement, names: Names) -> Iterator[str]:
    return (part_text(part, statement[part.name], names) for part in element.parts if part.name in statement)
