"""Statements as plain text, for lists, comparisons and search."""

from collections.abc import Mapping
from typing import Any

from django.utils.translation import gettext as _

from core.elements.declaration import INTERNAL, Element, Part, Statement, Value, parts_of
from core.text.prose import prose_text
from core.vocabularies.lists import shown_term

Names = Mapping[int, Any]
"""Authority records, or anything else that prints as their name, by primary key."""


def part_text(part: Part, value: Any, names: Names) -> str:
    match part.value:
        case Value.PROSE:
            return prose_text(value)
        case Value.TERMS:
            return ("; " if any("," in text for text in value) else ", ").join(value)
        case Value.RECORD:
            return str(names.get(value) or _("(deleted)"))
        case Value.CHOICE:
            return str(dict(part.choices).get(value, value))
        case Value.FLAG:
            return str(part.label)
        case _:
            return str(value)


def part_shown(part: Part, value: Any, names: Names) -> str:
    """The same for a reader, in whose language listed terms appear."""
    if not part.vocabulary:
        return part_text(part, value, names)
    terms = value if part.value is Value.TERMS else [value]
    return ", ".join(shown_term(part.vocabulary, term) for term in terms)


def main_text(element: Element, statement: Statement, names: Names) -> str:
    """The first essential part that has a value: the name, the title, the date as typed."""
    part = next((part for part in element.parts if part.essential and part.name in statement), None)
    return part_text(part, parts_of(statement)[part.name], names) if part else ""


def statement_text(element: Element, statement: Statement, names: Names) -> str:
    """All of a statement on one line: `Kubin, Alfred (1877-1959) [Verfasser, Illustrator; ermittelt]`."""
    given = sorted((part for part in element.parts if part.name in statement), key=lambda part: not part.essential)
    main, *texts = [part_shown(part, parts_of(statement)[part.name], names) for part in given] or [""]
    others = [text for text in texts if text != main]
    if statement.get(INTERNAL):
        others.append(_("internal"))
    return f"{main} [{'; '.join(others)}]" if others else main
