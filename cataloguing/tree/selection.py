"""Several units at once, and the unit that a command names."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.unit import pks_on
from cataloguing.store.positions import siblings_after
from cataloguing.store.units import load_units, reloaded
from core.accounts.rights import By
from core.db.bulk import chunks
from core.errors import Refused
from core.text.folding import clean_line

_KEY = re.compile(r"([0-9]{1,15})(?:-([0-9]{1,15}))?")


def selected_units(keys: str, by: By) -> list[Unit]:
    """The units that a page names with commas between. `12-40` stands for the siblings between these two."""
    pks: list[int] = []
    for key in filter(None, dict.fromkeys(keys.split(","))):
        if not (found := _KEY.fullmatch(key)):
            raise _selection_has_changed()
        pks += _siblings_between(int(found[1]), int(found[2])) if found[2] else [int(found[1])]
    pks = list(dict.fromkeys(pks))
    units = {unit.pk: unit for chunk in chunks(pks) for unit in Unit.objects.readable_by(by).filter(pk__in=chunk)}
    if len(units) < len(pks):
        raise _selection_has_changed()
    if not units:
        raise Refused(_("No unit is selected."))
    return [units[pk] for pk in pks]


def _siblings_between(first_pk: int, last_pk: int) -> list[int]:
    ends = load_units([first_pk, last_pk])
    first, last = ends.get(first_pk), ends.get(last_pk)
    if not first or not last or first.parent_id != last.parent_id:
        raise _selection_has_changed()
    pks = list(siblings_after(first).filter(position__lte=last.position).values_list("pk", flat=True))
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


def tops_of(units: Sequence[Unit]) -> list[Unit]:
    """The units as they are now, in the given order, without those that lie inside another of them."""
    current = load_units(unit.pk for unit in units)
    fresh = {unit.pk: current.get(unit.pk) or reloaded(unit) for unit in units}
    return [unit for unit in fresh.values() if not any(pk in fresh for pk in pks_on(unit.path)[:-1])]


def branch_pks(tops: Iterable[Unit]) -> list[int]:
    """The keys of these units and of all below them."""
    pks = [unit.pk for unit in tops]
    return list(dict.fromkeys([*pks, *pks_below(pks)]))


def pks_below(pks: Iterable[int]) -> list[int]:
    """A level at a time."""
    found: dict[int, None] = {}
    while pks := [pk for chunk in chunks(pks) for pk in _children_of(chunk) if pk not in found]:
        found |= dict.fromkeys(pks)
    return list(found)


def _children_of(pks: list[int]) -> Iterable[int]:
    return Unit.objects.filter(parent__in=pks).order_by("parent_id", "position", "pk").values_list("pk", flat=True)


def document_order(top: Unit, units: QuerySet[Unit] | None = None) -> list[int]:
    """The keys of a branch as a finding aid lists them. With `units`, a unit outside it is left out with all below."""
    children = defaultdict(list)
    branch = Unit.objects.branch(top) if units is None else units & Unit.objects.branch(top)
    for parent, _position, pk in sorted(branch.values_list("parent", "position", "pk"), key=lambda row: row[1:]):
        children[parent].append(pk)
    order: list[int] = []
    waiting = [top.pk] if top.pk in children[top.parent_id] else []
    while waiting:
        order.append(pk := waiting.pop())
        waiting += reversed(children.get(pk, ()))
    return order


def find_unit(name: str) -> Unit:
    """The unit with this identifier, or the collection with this shelfmark."""
    name = clean_line(name)
    if unit := Unit.objects.filter(identifier=name).first():
        return unit
    found = list(Unit.objects.collections().filter(shelfmark=name)) if name else []
    if len(found) > 1:
        message = _("Several collections have the shelfmark %(name)s. Use an identifier: %(identifiers)s.")
        raise Refused(message % {"name": name, "identifiers": ", ".join(unit.identifier for unit in found)})
    if not found:
        raise Refused(_("No unit has the identifier %(name)s, and no collection has that shelfmark.") % {"name": name})
    return found[0]
