"""Shelf metres, from the sizes of boxes."""

from collections.abc import Collection
from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet, Sum

from cataloguing.models.stacks import Box
from cataloguing.stacks.places import Places

_TOTALS = {"room": Sum("width", default=0), "all": Count("pk"), "bare": Count("pk", filter=Q(width=None))}


class ShelfMetres(NamedTuple):
    metres: Decimal
    boxes: int
    without_size: int
    """These are not in the metres."""


def shelf_metres(boxes: QuerySet[Box]) -> ShelfMetres:
    totals = boxes.aggregate(**_TOTALS)
    return ShelfMetres(Decimal(totals["room"]) / 1000, totals["all"], totals["bare"])


def metres_of(boxes: Collection[Box]) -> ShelfMetres:
    """For boxes that have been read already."""
    widths = [box.width for box in boxes if box.width is not None]
    return ShelfMetres(Decimal(sum(widths)) / 1000, len(boxes), len(boxes) - len(widths))


def metres_by_place(institution_id: int, places: Places) -> dict[int | None, ShelfMetres]:
    """Each place counts what stands in the places below it too. None stands for the boxes without a place."""
    found: dict[int | None, ShelfMetres] = dict.fromkeys([None, *places.by_pk], ShelfMetres(Decimal(0), 0, 0))
    boxes = Box.objects.filter(institution=institution_id)
    for pk, room, count, bare in boxes.values_list("place").annotate(**_TOTALS).order_by():
        if pk not in found:  # added since the places were read
            continue
        for key in (pk, *(above.pk for above in places.line(pk)[:-1])):
            sums = found[key]
            found[key] = ShelfMetres(sums.metres + Decimal(room) / 1000, sums.boxes + count, sums.without_size + bare)
    return found
