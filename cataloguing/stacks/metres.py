"""Shelf metres, from the sizes of boxes."""

from decimal import Decimal
from typing import NamedTuple

from django.db.models import Count, Q, QuerySet, Sum

from cataloguing.models.stacks import Box


class ShelfMetres(NamedTuple):
    metres: Decimal
    boxes: int
    without_size: int
    """These are not in the metres."""


def shelf_metres(boxes: QuerySet[Box]) -> ShelfMetres:
    totals = boxes.aggregate(room=Sum("width", default=0), all=Count("pk"), bare=Count("pk", filter=Q(width=None)))
    return ShelfMetres(Decimal(totals["room"]) / 1000, totals["all"], totals["bare"])
