"""Prepares a description as HTML for `core/elements/_display.html`."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

from django.utils.html import escape, format_html
from django.utils.safestring import SafeString, mark_safe

from core.elements.declaration import INTERNAL, Description, Element, ElementTable, Part, Statement, Value, parts_of
from core.elements.display import Names, part_shown
from core.errors import Refused
from core.text.prose import clean_prose, is_safe_link


class ShownStatement(NamedTuple):
    main: str
    details: list[tuple[Part, str]]
    is_internal: bool


def shown_elements(
    elements: ElementTable, description: Description, headings: Names, units: Mapping[str, Any] | None = None
) -> list[tuple[Element, list[ShownStatement]]]:
    return [
        (element, shown_statements(element, description[name], headings, units or {}))
        for name, element in elements.items()
        if description.get(name)
    ]


def shown_statements(
    element: Element, statements: Iterable[Statement], headings: Names, units: Mapping[str, Any]
) -> list[ShownStatement]:
    shown = []
    for statement in statements:
        given = [
            (p, _html(p, parts_of(statement)[p.name], headings, units)) for p in element.parts if p.name in statement
        ]
        main = next((pair for pair in given if pair[0] is element.main), None)
        details = [pair for pair in given if pair is not main and not (main and pair[1] == main[1])]
        shown.append(ShownStatement(main[1] if main else "", details, element.private or INTERNAL in statement))
    return shown


def prose_html(prose: str) -> SafeString:
    try:
        return mark_safe(clean_prose(prose))
    except Refused:
        return escape(prose)


def _html(part: Part, value: Any, headings: Names, units: Mapping[str, Any]) -> str:
    if part.value is Value.PROSE:
        return prose_html(value)
    if part.value is Value.LINK and is_safe_link(value):
        return format_html('<a href="{0}" rel="noreferrer">{0}</a>', value)
    if part.value is Value.UNIT and value in units:
        return format_html('<a href="{}">{}</a>', units[value].get_absolute_url(), units[value])
    return part_shown(part, value, headings)
