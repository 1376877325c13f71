"""The units that are selected in the tree or the table."""

import re
from collections.abc import Sequence
from itertools import takewhile

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.review.own_version import ACCEPTED, OwnVersion
from cataloguing.store.units import reloaded
from core.accounts.rights import By
from core.db.bulk import among
from core.errors import Refused

_KEY = re.compile(r"([0-9]{1,15})(?:-([0-9]{1,15}))?")


def selected_units(keys: str, by: By) -> list[Unit]:
    """The units that a page names with commas between. `12-40` stands for the siblings between these two."""
    pks: list[int] = []
    own = OwnVersion(by)
    for key in filter(None, dict.fromkeys(keys.split(","))):
        if not (found := _KEY.fullmatch(key)):
            raise _selection_has_changed()
        pks += _siblings_between(int(found[1]), int(found[2]), own) if found[2] else [int(found[1])]
    pks = list(dict.fromkeys(pks))
    units = {unit.pk: unit for unit in own.of_all(Unit.objects.readable_by(by).filter(pk__in=among(pks)))}
    if len(units) < len(pks):
        raise _selection_has_changed()
    if not units:
        raise Refused(_("No unit is selected."))
    return [units[pk] for pk in pks]


def _siblings_between(first_pk: int, last_pk: int, own: OwnVersion) -> list[int]:
    ends = own.load([first_pk, last_pk])
    first, last = ends.get(first_pk), ends.get(last_pk)
    if not first or not last or first.parent_id != last.parent_id:
        raise _selection_has_changed()
    pks = [place.pk for place in takewhile(lambda place: place.position <= last.position, own.after(first))]
    if last_pk not in pks:
        raise _selection_has_changed()
    return pks[: pks.index(last_pk)]


def _selection_has_changed() -> Refused:
    return Refused(_("Some of the selected units have been moved or deleted. Reload the page and select them again."))


def subject_of(units: Sequence[Unit]) -> str:
    """What the history calls a selection."""
    if not units:
        raise Refused(_("No unit is selected."))
    return str(units[0]) if len(units) == 1 else f"{str(units[0])[:180]} (+{len(units) - 1})"


def tops_of(units: Sequence[Unit], own: OwnVersion = ACCEPTED) -> list[Unit]:
    """The units as they are now, in the given order, without those that lie inside another of them."""
    current = own.load(unit.pk for unit in units)
    fresh = {unit.pk: current.get(unit.pk) or reloaded(unit) for unit in units}
    return [unit for unit in fresh.values() if not any(pk in fresh for pk in own.line(unit.path)[:-1])]


def branch_pks(tops: Sequence[Unit]) -> list[int]:
    """The keys of the units that `tops_of` gave, and of all below them."""
    pks = [unit.pk for unit in tops]
    return [*pks, *Unit.objects.pks_below(pks)]
