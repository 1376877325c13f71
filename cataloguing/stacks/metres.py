"""Shelf metres, from the sizes of boxes."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Q, Sum

from cataloguing.models.stacks import Box
from cataloguing.stacks.places import Places

_TOTALS = {"room": Sum("width", default=0), "all": Count("pk"), "bare": Count("pk", filter=Q(width=None))}


class ShelfMetres(NamedTuple):
    metres: Decimal
    boxes: int
    without_size: int
    """These are not in the metres."""

    def plus(self, other: "ShelfMetres") -> "ShelfMetres":
        return ShelfMetres(self.metres + other.metres, self.boxes + other.boxes, self.without_size + other.without_size)


def metres_of(boxes: Collection[Box]) -> ShelfMetres:
    widths = [box.width for box in boxes if box.width is not None]
    return ShelfMetres(Decimal(sum(widths)) / 1000, len(boxes), len(boxes) - len(widths))


def metres_by_place(institution_id: int, places: Places) -> dict[int | None, ShelfMetres]:
    """Each place counts what stands in the places below it too. None stands for the boxes without a place."""
    found: dict[int | None, ShelfMetres] = dict.fromkeys([None, *places.by_pk], metres_of([]))
    boxes = Box.objects.filter(institution=institution_id)
    for pk, room, count, bare in boxes.values_list("place").annotate(**_TOTALS).order_by():
        if pk not in found:  # added since the places were read
            continue
        for key in (pk, *(above.pk for above in places.line(pk)[:-1])):
            found[key] = found[key].plus(ShelfMetres(Decimal(room) / 1000, count, bare))
    return found
