"""Which units lie in which boxes."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from django.db.models import Q, QuerySet
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, Shelving
from cataloguing.models.unit import UnitQuerySet
from cataloguing.tree.walking import pks_on
from core.db.bulk import among
from core.db.prepared import Prepared, Slot
from core.history.kinds import elsewhere_shown

WITH_PLACES = "place__parent__parent__parent__parent"
"""For `select_related` on boxes. Places that lie deeper are rare, and take further queries."""


def boxes_of(units: Collection[Unit]) -> dict[int, list[Box]]:
    """For each unit its own boxes, or else those of the nearest unit above that names any."""
    found = shelvings_at({unit.pk: unit.path for unit in units})
    return {pk: [shelving.box for shelving in shelvings] for pk, shelvings in found.items()}


def shelvings_at(paths: Mapping[int, str]) -> dict[int, list[Shelving]]:
    """As `boxes_of`, for the paths of units by their keys. One query brings the boxes with their places."""
    return shelvings_along({pk: pks_on(path) for pk, path in paths.items()})


def shelvings_along(lines: Mapping[int, list[int]]) -> dict[int, list[Shelving]]:
    """A line holds the keys of units from the collection down."""
    named = defaultdict(list)
    for shelving in _shelvings({pk for line in lines.values() for pk in line}) if lines else ():
        named[shelving.unit_id].append(shelving)
    return {pk: next((named[above] for above in line[::-1] if above in named), []) for pk, line in lines.items()}


@Prepared
def _shelvings(units: Slot) -> QuerySet[Shelving]:
    shelvings = Shelving.objects.filter(unit__in=units).order_by("pk")
    return shelvings.select_related(f"box__{WITH_PLACES}")


def boxes_in(collection: Unit) -> QuerySet[Box]:
    """Those that are numbered in a collection, and those of others in which some of its units lie."""
    used = Shelving.objects.filter(unit__collection=collection.pk).values("box")
    return Box.objects.filter(Q(collection=collection.pk) | Q(pk__in=used), institution=collection.institution_id)


def collections_of(boxes: Collection[Box]) -> dict[int, Unit | str]:
    """By each box's key, the collection in which it is numbered, or the words for one that its institution has lost."""
    found = Unit.objects.filter(pk__in=among({box.collection for box in boxes})).defer("description").in_bulk()
    collections: dict[int, Unit | str] = {}
    for box in boxes:
        if (top := found.get(box.collection)) and top.institution_id == box.institution_id:
            collections[box.pk] = top
        else:
            collections[box.pk] = elsewhere_shown() if top else _("(deleted)")
    return collections


def stating(element: str, units: UnitQuerySet) -> UnitQuerySet:
    """Spares reading the descriptions that lack this element. A few that lack it may still pass."""
    return units.filter(description__contains=f'"{element}":')
