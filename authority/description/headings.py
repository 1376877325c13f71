"""Looks up the headings of records (name, dates and numbers), and follows merged records to their successors."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from django.db.models import QuerySet

from authority.gnd.numbers import uri_of
from authority.models import Record, Redirect
from authority.models.record import heading
from authority.search.identifiers import records_by_former_number
from core.db.bulk import among
from core.db.prepared import Prepared, Slot

NAMELESS = "Ohne Benennung"
"""Opens the name of a record of which an import gave only a number."""


class Heading(NamedTuple):
    pk: int
    identifier: str
    kind: str
    name: str
    dates: str
    gnd_id: str | None
    is_publishable: bool
    is_linkable: bool

    def __str__(self) -> str:
        return heading(self.name, self.dates)

    @property
    def is_nameless(self) -> bool:
        return self.name.startswith((f"{NAMELESS} (GND ", f"{NAMELESS} (Nr. "))

    @property
    def gnd_uri(self) -> str:
        return uri_of(self.gnd_id) if self.gnd_id else ""


def headings_of(pks: Iterable[int]) -> dict[int, Heading]:
    return {heading.pk: heading for heading in map(Heading._make, _heading_rows(set(pks)))}


@Prepared
def _heading_rows(pks: Slot) -> QuerySet[Record, Any]:
    return Record.objects.filter(pk__in=pks).values_list(*Heading._fields)


def successors_of(pks: Iterable[int]) -> dict[int, int]:
    """For each record that was merged away or deleted, the one that took over its links."""
    return dict(Redirect.objects.filter(former_pk__in=among(pks)).values_list("former_pk", "record"))


def survivors_of(pks: Iterable[int]) -> dict[int, int]:
    """For each record that was merged away, the one that it became part of."""
    merges = Redirect.objects.exclude(former_identifier="")
    return dict(merges.filter(former_pk__in=among(pks)).values_list("former_pk", "record"))


def current_keys(pks: Iterable[int]) -> dict[int, int]:
    """Where a link to each record leads today. One that was deleted without a successor is left out."""
    wanted = set(pks)
    return {pk: pk for pk in headings_of(wanted)} | successors_of(wanted)


def find_record(name: str) -> Record | None:
    """The record with this identifier or GND number, or the one that it was merged into, here or in the GND."""
    if not name or "\0" in name:
        return None
    for lookup in ("identifier", "gnd_id", "redirects__former_identifier", "redirects__former_gnd_id"):
        if record := Record.objects.filter(**{lookup: name}).first():
            return record
    former = records_by_former_number([name])
    return Record.objects.filter(pk__in=former.values()).first()
