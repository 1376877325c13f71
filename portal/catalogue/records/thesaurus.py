"""The thesaurus as the public sees it. A term below an unpublished one stands at the top, as if that had never been."""

from collections.abc import Iterable, Sequence
from urllib.parse import urlencode

from django.db.models import Exists, OuterRef, QuerySet
from django.urls import reverse

from authority.models import Record
from cataloguing.visibility import gate
from core.db.bulk import among


def terms_below(parent: Record) -> QuerySet[Record]:
    return gate.public_records().filter(parent=parent).order_by("name_key", "pk")


def top_terms(kind: str) -> QuerySet[Record]:
    has_broader = Exists(gate.public_records().filter(pk=OuterRef("parent")))
    return gate.public_records().filter(~has_broader, kind=kind).order_by("name_key", "pk")


def having_narrower(records: Sequence[Record]) -> set[int | None]:
    return set(gate.public_records().filter(parent__in=records).values_list("parent", flat=True).distinct())


def with_narrower(keys: Iterable[int]) -> set[int]:
    found: set[int] = set()
    level = set(keys)
    while level := level - found:
        found |= level
        level = set(gate.public_records().filter(parent__in=among(list(level))).values_list("pk", flat=True))
    return found


def broader_terms(records: Sequence[Record]) -> dict[int, list[Record]]:
    """For each record, from the top down."""
    known: dict[int | None, Record] = {}
    level = list(records)
    while wanted := {record.parent_id for record in level if record.parent_id} - known.keys():
        level = list(gate.public_records().filter(pk__in=wanted))
        known.update((record.pk, record) for record in level)
    trails: dict[int, list[Record]] = {record.pk: [] for record in records}
    for record in records:
        above = known.get(record.parent_id)
        while above:
            trails[record.pk].insert(0, above)
            above = known.get(above.parent_id)
    return trails


def term_url(record: Record, page: str = "portal:thesaurus") -> str:
    return f"{reverse(page)}?{urlencode({'begriff': record.identifier})}"
