"""Boxes in the order in which they stand, for the page, its download and the command."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.stacks.contents import collections_of
from cataloguing.stacks.inventory import shelfmarks_of, units_in
from cataloguing.stacks.numbering import name_of
from cataloguing.stacks.places import Places
from cataloguing.stacks.sizes import centimetres
from core.db.bulk import chunks
from core.models import Institution
from core.spreadsheets.lists import Columns
from core.text.folding import sort_key
from core.text.shortening import shortened


@dataclass(slots=True)
class ListedBox:
    box: Box
    institution: Institution
    place: str
    numbered_in: Unit | str
    """As `collections_of` gives it."""
    units: int = 0
    shelfmarks: str = ""

    def __str__(self) -> str:
        return " · ".join(filter(None, (self.collection_mark, str(self.box))))

    @property
    def collection(self) -> Unit | None:
        return self.numbered_in if isinstance(self.numbered_in, Unit) else None

    @property
    def collection_mark(self) -> str:
        return (self.collection.shelfmark or shortened(str(self.collection), 40)) if self.collection else ""

    @property
    def centimetres(self) -> str:
        return centimetres(self.box.width)

    @property
    def number_key(self) -> tuple[str, int, str]:
        return sort_key(self.collection_mark), self.box.collection, name_of(self.box).key


def listed(boxes: QuerySet[Box], *, by_place: bool = True) -> list[ListedBox]:
    """By place, with those that have none last; or else by collection and number. It reads no contents."""
    found = list(boxes.defer("former_places"))
    institutions = Institution.objects.in_bulk({box.institution_id for box in found})
    collections = collections_of(found)
    texts: dict[int | None, str] = {}
    for institution in sorted(institutions.values(), key=lambda one: sort_key(one.name)):
        places = Places(institution.pk)
        texts |= {place.pk: places.text(place.pk) for place in places.below(None)}
    rows = [
        ListedBox(box, institutions[box.institution_id], texts.get(box.place_id, ""), collections[box.pk])
        for box in found
    ]
    rows.sort(key=lambda row: row.number_key)
    if by_place:
        ranks = {pk: rank for rank, pk in enumerate(texts)}
        rows.sort(key=lambda row: ranks.get(row.box.place_id, len(ranks)))
    return rows


def with_contents(rows: Iterable[ListedBox]) -> Iterator[ListedBox]:
    for batch in chunks(rows, 200):
        contents = units_in([row.box.pk for row in batch])
        for row in batch:
            row.units, row.shelfmarks = len(contents[row.box.pk]), shelfmarks_of(contents[row.box.pk])
            yield row


def columns() -> Columns[ListedBox]:
    return [
        (_("Place in the stacks"), lambda row: row.place),
        (_("Box"), lambda row: row.box),
        (_("Collection's shelfmark"), lambda row: row.collection and row.collection.shelfmark),
        (_("Collection"), lambda row: row.numbered_in),
        (_("Shelfmarks"), lambda row: row.shelfmarks),
        (_("Units"), lambda row: row.units),
        (_("Room on the shelf in cm"), lambda row: row.box.width and Decimal(row.box.width) / 10),
        (_("ISIL"), lambda row: row.institution.isil),
    ]
