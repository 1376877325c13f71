"""Draws one element of a form: whole, or abridged by what the browser takes from the form's stock (`stock.py`)."""

import html
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.utils.translation import get_language

from core.elements.controls import Control, Lookups, Section
from core.elements.declaration import Element, Part, as_statement
from core.elements.row_drawing import render_row
from core.elements.rows import FormRow, rows_of
from core.elements.showing import shown_statements
from core.errors import Problem

NEW_KEY = "newrow"
"""The script puts a fresh key in its place when it copies the blank row."""
_FIRST_KEY = "first"
_INSIDE = "\0"


def render_section(section: Section, lookups: Lookups, *, is_abridged: bool) -> str:
    element, prefix, rows = section.element, section.prefix, section.rows
    is_abridged = is_abridged and not element.read_only
    seen = f'<input type="hidden" name="{prefix}{element.name}.seen" value="{html.escape(section.seen)}">'
    if is_abridged and section.is_folded and not section.is_pinned and not section.problems:
        named = f'id="{prefix}element-{element.name}" data-element="{element.name}"'
        return mark_safe(f'<div class="element" {named} data-abridged hidden>{seen}</div>')
    frame = _frame(element, prefix, section.width, section.is_folded, section.is_pinned, is_abridged, get_language())
    if not rows and element.name in lookups.placeholders:
        rows = [FormRow(_FIRST_KEY, {})]
    placed = [p for p in section.problems if p.part in element.by_name and 0 <= p.index < len(rows)]
    others = [problem for problem in section.problems if problem not in placed]
    notices = _render_notices(section, others, lookups) if others or section.theirs is not None else ""
    drawn = _render_rows(element, prefix, rows, placed, lookups, is_abridged=is_abridged) if rows else frame.first_row
    return mark_safe(f"{frame.start}{seen}{notices}<div data-rows>{drawn}</div>{frame.end}")


def render_folded(element: Element) -> str:
    """As a stock holds it: with its head and its blank row, and nothing of any one description."""
    frame = _frame(element, "", element.width, True, False, False, get_language())
    return mark_safe(f"{frame.start}<div data-rows></div>{frame.end}")


class _Frame(NamedTuple):
    start: str
    end: str
    first_row: str


# All but the filled rows looks the same for every unit, and drawing it anew would take most of a request's time.
@lru_cache(maxsize=4096)
def _frame(
    element: Element,
    prefix: str,
    width: int,
    is_folded: bool,
    is_pinned: bool | None,
    is_abridged: bool,
    _language: str,
) -> _Frame:
    blank_row = ""
    if not element.read_only:
        blank_row = _render_rows(element, prefix, [FormRow(NEW_KEY, {})], (), Lookups(), is_abridged=is_abridged)
    context = {
        "element": element,
        "id": f"{prefix}element-{element.name}",
        "width": str(width),
        "blank_row": blank_row,
        "inside": _INSIDE,
        "is_folded": is_folded,
        "is_pinned": is_pinned,
        "is_abridged": is_abridged,
    }
    lines = render_to_string("core/elements/_element.html", context).splitlines()
    start, end = "\n".join(filter(None, map(str.strip, lines))).split(_INSIDE)
    return _Frame(start, end, "" if is_folded else blank_row.replace(NEW_KEY, _FIRST_KEY))


def _render_notices(section: Section, problems: Sequence[Problem], lookups: Lookups) -> str:
    element, theirs = section.element, section.theirs or []
    context = {
        "problems": problems,
        "has_clash": section.theirs is not None,
        "statements": shown_statements(element, theirs, lookups.headings, lookups.units),
        "their_rows": _render_rows(element, section.prefix, rows_of(element, theirs), (), lookups, is_abridged=False),
    }
    return render_to_string("core/elements/_notices.html", context)


def _render_rows(
    element: Element,
    prefix: str,
    rows: Sequence[FormRow],
    problems: Sequence[Problem],
    lookups: Lookups,
    *,
    is_abridged: bool,
) -> str:
    messages = {
        (problem.index, problem.part): problem.message.removeprefix(f"{element.label}: ") for problem in problems
    }
    drawn = []
    for index, row in enumerate(rows):
        controls = [
            Control(element, part, prefix, row, messages.get((index, part.name), ""), lookups)
            for part in element.asked_parts
            if not (is_abridged and _is_as_in_blank_row(part, row) and (index, part.name) not in messages)
        ]
        drawn.append(render_row(element, prefix, row, controls, is_abridged=is_abridged))
    return mark_safe("".join(drawn))


def _is_as_in_blank_row(part: Part, row: FormRow) -> bool:
    """Folded away, empty, and without a derived value to hint at."""
    return part.minor and part.name not in row.fields and not part.derived(as_statement(row.fields))
