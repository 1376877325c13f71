"""The columns in which a list of records is downloaded, by staff and by visitors."""

from collections.abc import Callable, Collection, Iterator, Mapping
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from authority.models import Record
from core.db.bulk import chunks
from core.spreadsheets.lists import Columns


class CountedRecord(NamedTuple):
    record: Record
    units: int


def counted(
    records: QuerySet[Record], count: Callable[[Collection[int]], Mapping[int, int]]
) -> Iterator[CountedRecord]:
    """`count` gives the units of each record that the reader may see."""
    for batch in chunks(records.defer("description", "from_gnd")):
        units = count([record.pk for record in batch])
        yield from (CountedRecord(record, units.get(record.pk, 0)) for record in batch)


def record_columns() -> Columns[CountedRecord]:
    return [
        (_("Name"), lambda row: row.record.name),
        (_("Period"), lambda row: row.record.dates),
        (_("Kind"), lambda row: row.record.get_kind_display()),
        (_("GND number"), lambda row: row.record.gnd_id),
        (_("Identifier"), lambda row: row.record.identifier),
        (_("Units"), lambda row: row.units),
    ]
