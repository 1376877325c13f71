"""The rows and controls of one element, made ready for its template."""

import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from django.template.loader import render_to_string
from django.utils.safestring import mark_safe
from django.utils.translation import get_language

from core.elements.declaration import INTERNAL, Element, Part, Statement, Value
from core.elements.readings import DateReading, date_reading
from core.elements.rows import Row, derived, rows_of
from core.elements.showing import prose_html, shown_statements
from core.errors import Problem
from core.models import Term
from core.roles import role_key

NEW_KEY = "newrow"
"""The script puts a fresh key in its place when it copies the blank row."""
_KEYBOARDS = {Value.NUMBER: "numeric", Value.LINK: "url"}


@dataclass
class Section:
    element: Element
    prefix: str
    seen: str
    is_folded: bool
    is_pinned: bool | None
    rows: Sequence[Row] = ()
    problems: Sequence[Problem] = ()
    theirs: list[Statement] | None = None
    """The stored statements, where they clash with the typed ones."""


@dataclass
class Lookups:
    headings: Mapping[int, Any] = field(default_factory=dict)
    units: Mapping[str, Any] = field(default_factory=dict)
    terms: Mapping[str, list[Term]] = field(default_factory=dict)

    @cached_property
    def _listed(self) -> set[tuple[str, str]]:
        return {(name, role_key(t.label)) for name, terms in self.terms.items() for t in terms if not t.is_own}

    def options(self, vocabulary: str) -> str:
        labels = (term.label for term in self.terms[vocabulary] if term.is_offered)
        return mark_safe("".join(f'<option value="{html.escape(label)}">' for label in labels))

    def is_own(self, vocabulary: str, text: str) -> bool:
        return bool(vocabulary) and (vocabulary, role_key(text)) not in self._listed


@dataclass(slots=True)
class Control:
    part: Part
    kind: str
    name: str
    id: str
    help_id: str
    label: str
    value: Any
    is_main: bool
    is_labelled: bool
    is_folded: bool
    problem: str
    placeholder: str
    shown: Any = None
    """What stands for the value: a heading, a unit, sanitised prose, chips or choices."""
    reading: DateReading | None = None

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
    terms: dict[str, list[Term]] = {p.vocabulary: [] for s in sections for p in s.element.parts if p.vocabulary}
    for term in Term.objects.filter(vocabulary__in=terms).defer("details"):
        terms[term.vocabulary].append(term)
    return Lookups(
        headings({_number(text) for kind, text in values if kind is Value.RECORD}),
        units({text for kind, text in values if kind is Value.UNIT}),
        terms,
    )


def render_section(section: Section, lookups: Lookups) -> str:
    if section.rows or section.problems or section.theirs is not None:
        return _render(section, lookups)
    return _empty(section.element, section.prefix, section.seen, section.is_folded, section.is_pinned, get_language())


# Most elements of most units are empty, and those look the same each time.
@lru_cache(maxsize=2048)
def _empty(element: Element, prefix: str, seen: str, is_folded: bool, is_pinned: bool | None, _language: str) -> str:
    return _render(Section(element, prefix, seen, is_folded, is_pinned), Lookups())


@lru_cache(maxsize=1024)
def _blank_row(element: Element, prefix: str, _language: str) -> str:
    return _render_rows(element, prefix, [Row(NEW_KEY, {})], (), Lookups())


def _render(section: Section, lookups: Lookups) -> str:
    element, prefix = section.element, section.prefix
    rows = section.rows or ([] if section.is_folded or element.read_only else [Row("first", {})])
    placed = [p for p in section.problems if p.part in element.by_name and 0 <= p.index < len(rows)]
    context = {
        "section": section,
        "element": element,
        "id": f"{prefix}element-{element.name}",
        "problems": [problem for problem in section.problems if problem not in placed],
        "rows": _render_rows(element, prefix, rows, placed, lookups),
        "blank_row": "" if element.read_only else _blank_row(element, prefix, get_language()),
    }
    if section.theirs is not None:
        context["theirs"] = shown_statements(element, section.theirs, lookups.headings, lookups.units)
        context["their_rows"] = _render_rows(element, prefix, rows_of(element, section.theirs), (), lookups)
    return render_to_string("elements/_element.html", context)


def _render_rows(
    element: Element, prefix: str, rows: Sequence[Row], problems: Sequence[Problem], lookups: Lookups
) -> str:
    messages = {(problem.index, problem.part): problem.message for problem in problems}
    prepared = [
        {
            "key": row.key,
            "is_internal": INTERNAL in row.fields,
            "controls": [
                _control(element, part, prefix, row, messages.get((index, part.name), ""), lookups)
                for part in element.parts
            ],
        }
        for index, row in enumerate(rows)
    ]
    context = {"element": element, "name": prefix + element.name, "rows": prepared}
    return render_to_string("elements/_rows.html", context | {"help_id": f"{prefix}element-{element.name}-help"})


def _control(element: Element, part: Part, prefix: str, row: Row, problem: str, lookups: Lookups) -> Control:
    value, is_main = row.fields.get(part.name, ""), part is element.main
    is_labelled = not is_main or any(
        other.essential and not other.minor for other in element.parts if other is not part
    )
    name = f"{prefix}{element.name}.{row.key}.{part.name}"
    control = Control(
        part,
        kind="long" if is_main and not is_labelled and part.value is Value.TEXT else part.value.value,
        name=name,
        id=name.replace(".", "-"),
        help_id=f"{prefix}element-{element.name}-help",
        label=str(part.label if is_labelled else element.label),
        value=value,
        is_main=is_main,
        is_labelled=is_labelled,
        is_folded=part.minor and not value and not problem,
        problem=problem,
        placeholder=derived(part, row.fields),
        shown=_shown(part, value, lookups),
    )
    if part.value is Value.DATE:
        control.reading = DateReading() if problem else date_reading(str(value))
    return control


def _shown(part: Part, value: Any, lookups: Lookups) -> Any:
    match part.value:
        case Value.RECORD:
            return lookups.headings.get(_number(value))
        case Value.UNIT:
            return lookups.units.get(value)
        case Value.PROSE:
            return prose_html(value)
        case Value.TERMS:
            return [(text, lookups.is_own(part.vocabulary, text)) for text in value]
        case Value.CHOICE:
            return [*part.choices, *([(value, value)] if value and value not in dict(part.choices) else [])]
        case _:
            return None


def _number(text: str) -> int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 18 else 0
