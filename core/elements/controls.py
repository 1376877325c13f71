"""The rows and controls of one element, made ready for its template."""

import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.utils.translation import get_language

from core.elements.declaration import INTERNAL, Element, Part, Statement, Value, as_statement
from core.elements.readings import DateReading, date_reading
from core.elements.rows import FormRow, rows_of
from core.elements.showing import prose_html, shown_statements
from core.errors import Problem
from core.models import Term
from core.vocabularies.actor_roles import role_key
from core.vocabularies.lists import shown_term, typed_term
from core.web.http import whole_number

NEW_KEY = "newrow"
"""The script puts a fresh key in its place when it copies the blank row."""
_INSIDE = "\0"
_PLAIN = (Value.TEXT, Value.TERM, Value.NUMBER, Value.NORMAL, Value.LINK)
_KEYBOARDS = {Value.NUMBER: "numeric", Value.LINK: "url"}


@dataclass
class Section:
    element: Element
    prefix: str
    seen: str
    is_folded: bool
    is_pinned: bool | None
    rows: Sequence[FormRow] = ()
    problems: Sequence[Problem] = ()
    theirs: list[Statement] | None = None
    """The stored statements, where they clash with the typed ones."""


class _Term(NamedTuple):
    label: str
    wording: str
    english: str
    is_own: bool
    is_offered: bool


@dataclass
class Lookups:
    headings: Mapping[int, Any] = field(default_factory=dict)
    units: Mapping[str, Any] = field(default_factory=dict)
    terms: Mapping[str, list[_Term]] = field(default_factory=dict)

    @cached_property
    def _listed(self) -> set[tuple[str, str]]:
        return {(name, role_key(t.label)) for name, terms in self.terms.items() for t in terms if not t.is_own}

    def options(self, vocabulary: str) -> str:
        is_english = get_language() == "en"
        options = (
            f'<option value="{html.escape(term.wording or term.label)}">'
            f"{html.escape(term.english) if is_english else ''}</option>"
            for term in self.terms[vocabulary]
            if term.is_offered
        )
        return mark_safe("".join(options))

    def is_own(self, vocabulary: str, text: str) -> bool:
        return bool(vocabulary) and (vocabulary, role_key(text)) not in self._listed


class Control:
    def __init__(self, element: Element, part: Part, prefix: str, row: FormRow, problem: str, lookups: Lookups) -> None:
        value = row.fields.get(part.name, "")
        self.part, self.problem = part, problem
        self.is_main = part is element.main
        self.is_labelled = not self.is_main or any(p.essential and not p.minor for p in element.parts if p is not part)
        self.is_folded = part.minor and not value and not problem
        self.kind = "long" if not self.is_labelled and part.value is Value.TEXT else part.value.value
        self.name = f"{prefix}{element.name}.{row.key}.{part.name}"
        self.id = self.name.replace(".", "-")
        self.help_id = f"{prefix}element-{element.name}-help"
        self.label = str(part.label if self.is_labelled else element.label)
        self.value: Any = typed_term(part.vocabulary, str(value)) if part.value is Value.TERM else value
        self.placeholder = part.derived(as_statement(row.fields))
        self.shown = _shown(part, value, lookups)
        self.reading = date_reading(str(value)) if part.value is Value.DATE and not problem else DateReading()

    def classes(self) -> str:
        states = {"is-main": self.is_main, "is-minor": self.part.minor, "is-folded": self.is_folded}
        return " ".join([f"part part-{self.kind}", *(name for name, holds in states.items() if holds)])

    def is_plain(self) -> bool:
        return self.kind in _PLAIN

    def plain(self) -> str:
        """Most controls are a mere text field, which is much quicker written here than in the template."""
        label = f'<label for="{self.id}">{html.escape(self.label)}</label>' if self.is_labelled else ""
        return mark_safe(f'{label}<input type="text" {self.attributes()} value="{html.escape(self.value)}">')

    def described_by(self) -> str:
        return f"{self.id}-problem" if self.problem else self.help_id if self.is_main else ""

    def attributes(self) -> str:
        attributes = {
            "name": self.name,
            "id": self.id,
            "autocomplete": "off",
            "aria-label": "" if self.is_labelled else self.label,
            "aria-describedby": self.described_by(),
            "aria-invalid": "true" if self.problem else "",
            "list": f"terms-{self.part.vocabulary}" if self.part.vocabulary else "",
            "inputmode": _KEYBOARDS.get(self.part.value, ""),
            "placeholder": self.placeholder,
        }
        return mark_safe(" ".join(f'{name}="{html.escape(value)}"' for name, value in attributes.items() if value))


def lookups_for(
    sections: Sequence[Section],
    headings: Callable[[Iterable[int]], Mapping[int, Any]],
    units: Callable[[Iterable[str]], Mapping[str, Any]],
) -> Lookups:
    """All that the rows refer to, in one query of each kind."""
    values = [
        (part.value, str(row.fields[part.name]))
        for section in sections
        for row in (*section.rows, *rows_of(section.element, section.theirs or ()))
        for part in section.element.parts
        if part.name in row.fields
    ]
    terms: dict[str, list[_Term]] = {p.vocabulary: [] for s in sections for p in s.element.parts if p.vocabulary}
    for vocabulary, *term in Term.objects.filter(vocabulary__in=terms).values_list("vocabulary", *_Term._fields):
        terms[vocabulary].append(_Term(*term))
    return Lookups(
        headings({whole_number(text) for kind, text in values if kind is Value.RECORD}),
        units({text for kind, text in values if kind is Value.UNIT}),
        terms,
    )


def render_section(section: Section, lookups: Lookups) -> str:
    element, prefix, rows = section.element, section.prefix, section.rows
    frame = _frame(element, prefix, section.is_folded, section.is_pinned, get_language())
    placed = [p for p in section.problems if p.part in element.by_name and 0 <= p.index < len(rows)]
    others = [problem for problem in section.problems if problem not in placed]
    pieces = [
        frame.start,
        f'<input type="hidden" name="{prefix}{element.name}.seen" value="{html.escape(section.seen)}">',
        _render_notices(section, others, lookups) if others or section.theirs is not None else "",
        f"<div data-rows>{_render_rows(element, prefix, rows, placed, lookups) if rows else frame.first_row}</div>",
        frame.end,
    ]
    return mark_safe("".join(pieces))


class _Frame(NamedTuple):
    start: str
    end: str
    first_row: str


# All but the filled rows looks the same for every unit, and drawing it anew would take most of a request's time.
@lru_cache(maxsize=4096)
def _frame(element: Element, prefix: str, is_folded: bool, is_pinned: bool | None, _language: str) -> _Frame:
    blank_row = "" if element.read_only else _render_rows(element, prefix, [FormRow(NEW_KEY, {})], (), Lookups())
    context = {"element": element, "id": f"{prefix}element-{element.name}", "blank_row": blank_row, "inside": _INSIDE}
    drawn = render_to_string("core/elements/_element.html", context | {"is_folded": is_folded, "is_pinned": is_pinned})
    start, end = drawn.split(_INSIDE)
    return _Frame(start, end, "" if is_folded else blank_row.replace(NEW_KEY, "first"))


def _render_notices(section: Section, problems: Sequence[Problem], lookups: Lookups) -> str:
    element, theirs = section.element, section.theirs or []
    context = {
        "problems": problems,
        "has_clash": section.theirs is not None,
        "statements": shown_statements(element, theirs, lookups.headings, lookups.units),
        "their_rows": _render_rows(element, section.prefix, rows_of(element, theirs), (), lookups),
    }
    return render_to_string("core/elements/_notices.html", context)


@lru_cache(maxsize=32)
def _row_buttons(is_repeatable: bool, _language: str) -> str:
    return render_to_string("core/elements/_row_buttons.html", {"is_repeatable": is_repeatable})


def _render_rows(
    element: Element, prefix: str, rows: Sequence[FormRow], problems: Sequence[Problem], lookups: Lookups
) -> str:
    messages = {
        (problem.index, problem.part): problem.message.removeprefix(f"{element.label}: ") for problem in problems
    }
    prepared = [
        {
            "key": row.key,
            "is_internal": INTERNAL in row.fields,
            "controls": [
                Control(element, part, prefix, row, messages.get((index, part.name), ""), lookups)
                for part in element.parts
            ],
        }
        for index, row in enumerate(rows)
    ]
    buttons = _row_buttons(element.repeatable, get_language())
    context = {"element": element, "name": prefix + element.name, "rows": prepared, "buttons": buttons}
    return render_to_string("core/elements/_rows.html", context)


def _shown(part: Part, value: Any, lookups: Lookups) -> Any:
    """What stands for the value: a heading, a unit, sanitised prose, chips or choices."""
    match part.value:
        case Value.RECORD:
            return lookups.headings.get(whole_number(value))
        case Value.UNIT:
            return lookups.units.get(value)
        case Value.PROSE:
            return prose_html(value)
        case Value.TERMS:
            listed = part.vocabulary
            return [(typed_term(listed, t), shown_term(listed, t), lookups.is_own(listed, t)) for t in value]
        case Value.CHOICE:
            return [*part.choices, *([(value, value)] if value and value not in dict(part.choices) else [])]
        case _:
            return None
