"""The forms for a unit's description, with the names that they show."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from django import forms
from django.http import QueryDict
from django.utils.translation import gettext_lazy as _

from authority.description.headings import Heading, headings_of, successors_of
from authority.sharing.access import linkable_among
from cataloguing.description.elements import AREAS, ELEMENTS
from cataloguing.description.levels import Audience, Level
from cataloguing.description.links import linked_records
from cataloguing.editor.lookups import FormLookups
from cataloguing.editor.references import public_units_named
from cataloguing.materials.elements import FORM_ELEMENTS
from cataloguing.materials.kinds import DOCUMENT, Material
from cataloguing.materials.sub_elements import SUB_ELEMENTS, Split
from cataloguing.models import Unit
from cataloguing.visibility.reading import UnitInContext
from core.accounts.rights import By
from core.elements.declaration import Description, ElementTable, Layout
from core.elements.forms import StatementForm
from core.elements.stock import Stock
from core.errors import Problem
from core.web.merging_form import MergingForm

UNIT_STOCK = Stock(FORM_ELEMENTS, AREAS, "cataloguing:form_stock")


class UnitOptions(MergingForm):
    level = forms.ChoiceField(label=_("Level"), choices=Level, required=False)
    audience = forms.ChoiceField(label=_("Audience"), choices=Audience, required=False)

    def __init__(self, data: QueryDict | None, level: str, audience: str | None) -> None:
        super().__init__(data, initial={"level": level, "audience": audience})


def description_form(by: By, elements: ElementTable, data: QueryDict | None, **options: Any) -> StatementForm:
    """For some elements of units, outside a unit's own form."""
    headings, units = partial(current_headings, by), partial(_units_shown, by)
    return StatementForm(elements, data=data, headings=headings, units=units, **options)


@dataclass
class UnitForm(StatementForm):
    """It shows a description in the fields of its material, and gives back elements as they are stored."""

    material: Material = DOCUMENT
    split: Split = field(default_factory=lambda: Split(()))
    description: Description = field(default_factory=dict)

    def typed(self) -> Description:
        return self.split.joined(super().typed(), self.description)

    def changes(self) -> Description:
        return self.split.joined(super().changes(), self.description)

    def field_for(self, element: str) -> str:
        """Where someone would type a first value of this element."""
        return next((sub.name for sub in self.split.subs.values() if sub.whole == element), element)

    def placed(self, problem: Problem) -> Problem:
        places = self.split.places.get(problem.element, [])
        if not 0 <= problem.index < len(places):
            return problem
        name, index = places[problem.index]
        cause = problem.message.removeprefix(f"{ELEMENTS[problem.element].label}: ")
        return Problem(f"{FORM_ELEMENTS[name].label}: {cause}", name, index, problem.part)


def unit_form(
    lookups: FormLookups,
    level: str,
    material: Material,
    layout: Layout,
    data: QueryDict | None,
    unit: Unit | None = None,
    initial: Description | None = None,
    **options: Any,
) -> UnitForm:
    """A form that was sent keeps the sub-elements that it was drawn with, whatever has changed since."""
    split = Split(layout if data is None else (name for name in SUB_ELEMENTS if f"{name}.seen" in data))
    elements = {name: e for name, e in FORM_ELEMENTS.items() if name in split.subs or name not in SUB_ELEMENTS}
    description = unit.description if unit else {}
    return UnitForm(
        elements,
        split.shown(description),
        data,
        initial or {},
        applies_to=level,
        layout={name: width for name, width in layout.items() if name in elements},
        areas=AREAS,
        stock=UNIT_STOCK,
        pins=lookups.pins(material),
        material=material,
        split=split,
        description=description,
        headings=partial(
            current_headings, lookups.user, linked=set(linked_records([description])), read=lookups.headings
        ),
        units=partial(_units_shown, lookups.user),
        **options,
    )


def current_headings(
    by: By, pks: Iterable[int], linked: Iterable[int] = (), read: Callable[[set[int]], dict[int, Heading]] = headings_of
) -> dict[int, Heading]:
    """Keys can be guessed, so those that are not `linked` already are checked.

    A draft may name a record that has since been merged into another.
    """
    wanted = set(pks)
    found = read(wanted)
    if gone := wanted - found.keys():
        successors = successors_of(gone)
        survivors = headings_of(successors.values())
        found |= {former: survivors[pk] for former, pk in successors.items()}
    allowed = set(linked)
    if unchecked := {heading.pk for heading in found.values()} - allowed:
        allowed |= linkable_among(by, unchecked)
    return {pk: heading for pk, heading in found.items() if heading.pk in allowed}


def _units_shown(by: By, identifiers: Iterable[str]) -> dict[str, Unit | UnitInContext]:
    """Another institution's unit is named as the catalogue names it."""
    wanted = set(identifiers)
    ours = units_named(by, wanted)
    return {**ours, **public_units_named(wanted - ours.keys())}


def units_named(by: By, identifiers: Iterable[str]) -> dict[str, Unit]:
    if not (wanted := list(identifiers)):
        return {}
    units = Unit.objects.readable_by(by).filter(identifier__in=wanted).defer("description")
    return {unit.identifier: unit for unit in units}
