"""The form for a description, made from any table of elements.

    form = StatementForm(ELEMENTS, record.description, request.POST or None, headings=headings_of, draft="record-7")
    if form.is_valid():
        with form.showing_refusal():
            edit_record(record, form.changes(), by=request.user, version=record.version)
            return saved(redirect(record), edit_url)
    return render(request, "…", {"form": form}, status=form.status)

The page includes `core/elements/_assets.html` in its head and `core/elements/_form.html` in its `<form>`.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from django.forms import BaseForm
from django.http import QueryDict
from django.utils.safestring import mark_safe
from django_stubs_ext import StrOrPromise

from core.elements.controls import Lookups, Section, lookups_for, render_pick_lists
from core.elements.declaration import Description, Element, ElementTable, Layout, Statement
from core.elements.drawing import render_section
from core.elements.merging import MergeDecision, clash_message, fingerprint, merge
from core.elements.rows import FormRow, posted_rows, preset_rows, rows_of, statements_of
from core.elements.stock import Stock, by_area
from core.errors import Invalid, Problem, Refused


def _nothing(_keys: Iterable[Any]) -> Mapping[Any, Any]:
    return {}


@dataclass
class StatementForm:
    elements: ElementTable
    stored: Description = field(default_factory=dict)
    """The description as it is now, also when `data` comes from a form that was opened long ago."""
    data: QueryDict | None = None
    initial: Description = field(default_factory=dict)
    """Proposals, shown in place of what is stored."""
    applies_to: str = ""
    """The level or kind; without one, all elements are offered."""
    unfolded: Collection[str] = ()
    layout: Layout = field(default_factory=dict)
    """With one, its elements come first, and every other is folded away unless it is used or pinned."""
    placeholders: Mapping[str, str] = field(default_factory=dict)
    """By element, what the operation will put in if it is left empty."""
    areas: Mapping[str, StrOrPromise] = field(default_factory=dict)
    """Headings by element number, for the list of folded elements."""
    headings: Callable[[Iterable[int]], Mapping[int, Any]] = _nothing
    units: Callable[[Iterable[str]], Mapping[str, Any]] = _nothing
    pins: Collection[str] | None = None
    """The pinned elements, if the form offers pins."""
    prefix: str = ""
    draft: str = ""
    """Under this name the browser keeps what is typed, and saves the form by the protocol of `static/js/saving/`."""
    stock: Stock | None = None
    """With one, the form is sent abridged, and its page loads the stock's `url` as a script."""
    problems: list[Problem] = field(default_factory=list, init=False)

    def typed(self) -> Description:
        """Every element that was sent, changed or not."""
        return {name: self._statements(name) for name in self._posted}

    def is_valid(self, *parts: BaseForm) -> bool:
        """Whether it is to be saved, together with the plain forms that are part of it. Ask once."""
        if not self.is_bound or self.is_restoring:
            return False
        for name in self._with_outcome(MergeDecision.CLASH):
            self.problems.append(Problem(clash_message(self.elements[name].label), name, -1))
        for part in parts:
            self.problems += [Problem(str(error)) for error in part.non_field_errors()]
            self.problems += [Problem(f"{faulty.label}: {error}") for faulty in part for error in faulty.errors]
        return not self.problems

    def changes(self) -> Description:
        """The elements that were changed in this form."""
        return {name: self._statements(name) for name in self._with_outcome(MergeDecision.TAKE)}

    def propose(self, description: Description) -> None:
        """Put these elements into a form that was sent, in place of what was typed there."""
        self._posted.update({name: rows_of(self.elements[name], found) for name, found in description.items()})
        self.__dict__.pop("_outcomes", None)

    @contextmanager
    def showing_refusal(self) -> Iterator[None]:
        try:
            yield
        except Invalid as invalid:
            self.problems += map(self.placed, invalid.problems)
        except Refused as refusal:
            self.problems.append(Problem(str(refusal)))

    def placed(self, problem: Problem) -> Problem:
        """For a form whose rows are not the operation's statements."""
        return problem

    def proposed(self, name: str) -> str:
        """The text that the page put into this element by itself."""
        return self.data.get(f"{name}.proposed", "") if self.data else ""

    def is_as_proposed(self, name: str) -> bool:
        """Nobody has touched such a text, so the operation is to settle it: by now it may be out of date."""
        if self.data is None or f"{name}.proposed" not in self.data:
            return False
        text = " ".join(self.proposed(name).split())
        return [row.fields for row in self._posted.get(name, ())] == ([{"text": text}] if text else [])

    @property
    def is_bound(self) -> bool:
        return self.data is not None

    @property
    def is_restoring(self) -> bool:
        """The browser sent a draft, to be shown and not to be saved."""
        return self.data is not None and "restore" in self.data

    @property
    def status(self) -> int:
        return 422 if self.problems else 200

    @cached_property
    def sections(self) -> list[Section]:
        elements = (self.elements[name] for name in dict.fromkeys([*self.layout, *self.elements]))
        return [self._section(element) for element in elements if self._is_offered(element)]

    def rendered_sections(self) -> str:
        is_abridged = self.stock is not None
        return mark_safe("".join(render_section(s, self._lookups, is_abridged=is_abridged) for s in self.sections))

    def folded_elements(self) -> list[Element]:
        return [section.element for section in self.sections if section.is_folded]

    def folded_areas(self) -> list[tuple[str, list[Element]]]:
        return by_area(self.folded_elements(), self.areas)

    def rendered_pick_lists(self) -> str:
        return render_pick_lists((section.element for section in self.sections), self._lookups.lists)

    @cached_property
    def _lookups(self) -> Lookups:
        return lookups_for(self.sections, self.headings, self.units, self.placeholders)

    @cached_property
    def _stored_rows(self) -> dict[str, list[FormRow]]:
        filled = {name: rows_of(self.elements[name], self.stored[name]) for name in self.stored.keys() & self.elements}
        return defaultdict(list, filled)

    @cached_property
    def _posted(self) -> dict[str, list[FormRow]]:
        return {
            name: posted_rows(element, self.data, self.prefix, self.stored.get(name, ()))
            for name, element in self.elements.items()
            if self.data is not None and f"{self.prefix}{name}.seen" in self.data
        }

    @cached_property
    def _outcomes(self) -> dict[str, MergeDecision]:
        return {
            name: merge(self._seen(name), fingerprint(self.elements[name], rows), self._fingerprint(name))
            for name, rows in self._posted.items()
        }

    def _with_outcome(self, outcome: MergeDecision) -> list[str]:
        return [name for name, found in self._outcomes.items() if found is outcome]

    def _seen(self, name: str) -> str:
        """A form that the browser has emptied by itself for the next unit sends nothing here."""
        sent = self.data.get(f"{self.prefix}{name}.seen") if self.data else ""
        return sent or fingerprint(self.elements[name], [])

    def _fingerprint(self, name: str) -> str:
        return fingerprint(self.elements[name], self._stored_rows[name])

    def _statements(self, name: str) -> list[Statement]:
        return statements_of(self.elements[name], self._posted[name], self.stored.get(name, ()))

    def _is_offered(self, element: Element) -> bool:
        if self.stored.get(element.name) or self.initial.get(element.name) or self._posted.get(element.name):
            return True
        applies = not (self.applies_to and element.applies_to) or self.applies_to in element.applies_to
        return applies and not element.read_only

    def _section(self, element: Element) -> Section:
        name, rows = element.name, self._stored_rows[element.name]
        outcome = self._outcomes.get(name, MergeDecision.KEEP)
        if outcome is not MergeDecision.KEEP:
            rows = self._posted[name]
        elif name in self.initial and name not in self._posted:
            rows = rows_of(element, self.initial[name])
        if not rows and self.data is not None:
            rows = preset_rows(element, self.data, self.prefix)
        is_pinned = None if self.pins is None or element.read_only else name in self.pins
        is_used = bool(rows) or outcome is not MergeDecision.KEEP or name in self.unfolded
        is_rare = name not in self.layout if self.layout else element.rare
        return Section(
            element,
            self.prefix,
            # Once a save has been refused over a clash, saving again settles it.
            seen=self._seen(name) if outcome is MergeDecision.CLASH and not self.problems else self._fingerprint(name),
            is_folded=is_rare and not (is_pinned or is_used),
            is_pinned=is_pinned,
            width=self.layout.get(name, element.width),
            rows=rows,
            problems=[problem for problem in self.problems if problem.element == name],
            theirs=self.stored.get(name, []) if outcome is MergeDecision.CLASH else None,
        )
