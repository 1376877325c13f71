"""Several units at once, and the unit that a command names."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.unit import pks_on
from cataloguing.store.units import load_units, reloaded
from core.bulk import chunks
from core.errors import Refused
from core.folding import clean_line


def tops_of(units: Sequence[Unit]) -> list[Unit]:
    """The units as they are now, in the given order, without those that lie inside another of them."""
    current = load_units(unit.pk for unit in units)
    fresh = {unit.pk: current.get(unit.pk) or reloaded(unit) for unit in units}
    return [unit for unit in fresh.values() if not any(pk in fresh for pk in pks_on(unit.path)[:-1])]


def branch_pks(tops: Iterable[Unit]) -> list[int]:
    """The keys of these units and of all below them, a level at a time."""
    level = [unit.pk for unit in tops]
    found = list(level)
    while level := [pk for c in chunks(level) for pk in Unit.objects.filter(parent__in=c).values_list("pk", flat=True)]:
        found += level
    return list(dict.fromkeys(found))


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
