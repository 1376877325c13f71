"""Which units lie in which boxes."""

from collections import defaultdict
from collections.abc import Collection, Iterable

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, Shelving
from cataloguing.tree.walking import pks_on
from core.db.bulk import among


def boxes_of(units: Collection[Unit]) -> dict[int, list[Box]]:
    """For each unit its own boxes, or else those of the nearest unit above that names any."""
    lines = {unit.pk: pks_on(unit.path)[::-1] for unit in units}
    shelvings = Shelving.objects.filter(unit__in=among({pk for line in lines.values() for pk in line}))
    named = defaultdict(list)
    for shelving in shelvings.select_related("box").order_by("pk"):
        named[shelving.unit_id].append(shelving.box)
    return {pk: next((named[above] for above in line if above in named), []) for pk, line in lines.items()}


def units_naming(boxes: Iterable[int]) -> dict[int, list[Unit]]:
    """By the key of each box that is not empty, in the order of their shelfmarks."""
    shelvings = Shelving.objects.filter(box__in=among(boxes), unit__in=Unit.objects.all()).select_related("unit")
    units = defaultdict(list)
    for shelving in shelvings.defer("unit__description").order_by("unit__shelfmark_key", "unit"):
        units[shelving.box_id].append(shelving.unit)
    return units
