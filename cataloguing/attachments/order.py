"""The order of a unit's pages and files. Positions have gaps, as those of units do."""

from collections.abc import Collection, Iterator
from itertools import count

from django.db.models import Max, QuerySet

from cataloguing.models import Attachment
from cataloguing.store.positions import GAP
from core.db.bulk import among


def in_order(attachments: QuerySet[Attachment]) -> QuerySet[Attachment]:
    return attachments.select_related("file", "picture").order_by("position", "pk")


def positions_at_end(unit_pks: Collection[int]) -> dict[int, Iterator[int]]:
    last = dict(Attachment.objects.filter(unit__in=among(unit_pks)).values_list("unit").annotate(Max("position")))
    return {pk: count(last.get(pk, 0) + GAP, GAP) for pk in unit_pks}
