"""The rows and controls of one element, made ready to be drawn."""

import html
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from django.utils.html import format_html_join
from django.utils.translation import get_language

from core.elements.declaration import FULL_WIDTH, Element, Part, Statement, Value, as_statement
from core.elements.readings import DateReading, date_reading
from core.elements.rows import FormRow, rows_of
from core.elements.showing import prose_html
from core.errors import Problem
from core.vocabularies.lists import PickLists, pick_lists, shown_term, typed_term
from core.web.http import whole_number

_KEYBOARDS = {Value.NUMBER: "numeric", Value.LINK: "url"}


@dataclass
class Section:
    element: Element
    prefix: str
    seen: str
    is_folded: bool
    is_pinned: bool | None
    width: int = FULL_WIDTH
    rows: Sequence[FormRow] = ()
    problems: Sequence[Problem] = ()
    theirs: list[Statement] | None = None
    """The stored statements, where they clash with the typed ones."""


@dataclass
class Lookups:
    headings: Mapping[int, Any] = field(default_factory=dict)
    units: Mapping[str, Any] = field(default_factory=dict)
    lists: PickLists = field(default_factory=pick_lists)
    placeholders: Mapping[str, str] = field(default_factory=dict)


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
        if self.is_main and element.name in lookups.placeholders:
            self.placeholder = lookups.placeholders[element.name]
        self.shown = _shown(part, value, lookups)
        self.reading = date_reading(str(value)) if part.value is Value.DATE and not problem else DateReading()

    def classes(self) -> str:
        states = {"is-main": self.is_main, "is-minor": self.part.minor, "is-folded": self.is_folded}
        return " ".join([f"part part-{self.kind}", *(name for name, holds in states.items() if holds)])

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
        return " ".join(f'{name}="{html.escape(value)}"' for name, value in attributes.items() if value)


def lookups_for(
    sections: Sequence[Section],
    headings: Callable[[Iterable[int]], Mapping[int, Any]],
    units: Callable[[Iterable[str]], Mapping[str, Any]],
    placeholders: Mapping[str, str],
) -> Lookups:
    """All that the rows refer to, in one query of each kind at most."""
    values = [
        (part.value, str(row.fields[part.name]))
        for section in sections
        for row in (*section.rows, *rows_of(section.element, section.theirs or ()))
        for part in section.element.parts
        if part.name in row.fields
    ]
    return Lookups(
        headings({whole_number(text) for kind, text in values if kind is Value.RECORD}),
        units({text for kind, text in values if kind is Value.UNIT}),
        placeholders=placeholders,
    )


def render_pick_lists(elements: Iterable[Element], lists: PickLists) -> str:
    """The `<datalist>`s that the controls of these elements refer to."""
    vocabularies = {part.vocabulary for element in elements for part in element.parts if part.vocabulary}
    is_english = get_language() == "en"

    def options(vocabulary: str) -> str:
        terms = ((german, english if is_english else "") for german, english in lists.offered.get(vocabulary, ()))
        return format_html_join("", '<option value="{}">{}</option>', terms)

    drawn = ((name, options(name)) for name in sorted(vocabularies))
    return format_html_join("", '<datalist id="terms-{}">{}</datalist>', drawn)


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
            return [(typed_term(listed, t), shown_term(listed, t), lookups.lists.is_own(listed, t)) for t in value]
        case Value.CHOICE:
            return [*part.choices, *([(value, value)] if value and value not in dict(part.choices) else [])]
        case _:
            return None
