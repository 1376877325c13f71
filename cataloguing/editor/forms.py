"""A unit's form, with what it looks up and the pins of its user."""

from collections.abc import Iterable
from functools import partial
from typing import Any

from django.http import QueryDict

from authority.description.headings import Heading, headings_of, successors_of
from authority.sharing.access import linkable_among
from cataloguing.description.elements import AREAS, ELEMENTS
from cataloguing.description.levels import Level
from cataloguing.models import Unit
from cataloguing.operations.keep_preferences import keep_pins, pins_of
from core.accounts.rights import By
from core.elements.declaration import ElementTable
from core.elements.forms import StatementForm
from core.web.http import EditorRequest

UNIT_FORM, LETTER_FORM = "unit", "letter"


def unit_form(request: EditorRequest, level: str, data: QueryDict | None, **options: Any) -> StatementForm:
    return StatementForm(
        ELEMENTS,
        data=data,
        applies_to=level,
        is_brief=level == Level.CLASS,
        unfolded=["title"],
        areas=AREAS,
        headings=headings_of if data is None else partial(current_headings, request.user),
        units=lambda identifiers: units_named(request, identifiers),
        pins=pins_for(request, UNIT_FORM, ELEMENTS, data),
        **options,
    )


def pins_for(request: EditorRequest, form: str, elements: ElementTable, data: QueryDict | None) -> set[str]:
    """Those that the form sends become the user's pins."""
    if data is None or "restore" in data:
        return pins_of(request.user, form)
    offered = {name for name in elements if f"{name}.seen" in data}
    pins = (pins_of(request.user, form) - offered) | (offered & set(data.getlist("pin")))
    keep_pins(form, pins, by=request.user)
    return pins


def current_headings(by: By, pks: Iterable[int]) -> dict[int, Heading]:
    """Of the keys that a form has sent. A draft may name a record that has since been merged into another."""
    wanted = set(pks)
    found = headings_of(wanted)
    successors = successors_of(wanted - found.keys())
    survivors = headings_of(successors.values())
    found |= {former: survivors[pk] for former, pk in successors.items()}
    linkable = linkable_among(by, (heading.pk for heading in found.values()))
    return {pk: heading for pk, heading in found.items() if heading.pk in linkable}


def units_named(request: EditorRequest, identifiers: Iterable[str]) -> dict[str, Unit]:
    wanted = list(identifiers)
    units = Unit.objects.readable_by(request.user).filter(identifier__in=wanted).defer("description")
    return {unit.identifier: unit for unit in units}
