"""The entries of the conservation list: each note with what it is about, and where that stands."""

from functools import cache
from typing import NamedTuple

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from cataloguing.models import Unit
from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Box
from cataloguing.stacks.contents import boxes_of, collections_of
from cataloguing.stacks.places import Places
from core.db.bulk import among
from core.spreadsheets.lists import Columns
from core.text.folding import sort_key


class Entry(NamedTuple):
    note: ConservationNote
    collection: Unit | str
    """A box outlasts its collection."""
    boxes: list[Box]
    places: list[str]

    @property
    def shelfmark(self) -> str:
        return self.note.unit.shelfmark if self.note.unit else ""

    @property
    def condition(self) -> list[str]:
        return stated(self.note, "condition")

    def texts(self) -> list[object]:
        """What the filter by text looks at."""
        own = [self.note.about, self.note.damage, self.note.measure, self.shelfmark, self.collection]
        return [*own, *self.condition, *self.boxes, *self.places]


def stated(note: ConservationNote, element: str) -> list[str]:
    """What the description of its unit says, which a note need not repeat."""
    return [statement["text"] for statement in note.unit.description.get(element, ())] if note.unit else []


def entries_of(found: QuerySet[ConservationNote]) -> list[Entry]:
    """Open work first, by its urgency and then as it stands in the collections."""
    notes = list(found.select_related("unit", "box"))
    boxes, places_of = boxes_of([note.unit for note in notes if note.unit]), cache(Places)
    of_boxes = collections_of([note.box for note in notes if note.box])
    tops = Unit.objects.filter(pk__in=among({note.unit.collection_id for note in notes if note.unit}))
    of_units = tops.defer("description").in_bulk()
    entries = []
    for note in notes:
        its_boxes = [about] if isinstance(about := note.about, Box) else boxes[about.pk]
        places = dict.fromkeys(places_of(box.institution_id).text(box.place_id) for box in its_boxes if box.place_id)
        collection = of_boxes[about.pk] if isinstance(about, Box) else of_units.get(about.collection_id, "")
        entries.append(Entry(note, collection, its_boxes, list(places)))
    return sorted(entries, key=_rank)


def _rank(entry: Entry) -> tuple[bool, int, str, str, int]:
    note = entry.note
    place = sort_key(str(entry.collection)), sort_key(entry.shelfmark or str(note.about))
    return bool(note.done_on), -note.urgency, *place, note.pk


def columns() -> Columns[Entry]:
    return [
        (_("Collection"), lambda entry: entry.collection),
        (_("Shelfmark"), lambda entry: entry.shelfmark),
        (_("Unit"), lambda entry: entry.note.unit),
        (_("Box"), lambda entry: entry.boxes),
        (_("Place in the stacks"), lambda entry: entry.places),
        (_("Condition"), lambda entry: entry.condition),
        (_("Damage"), lambda entry: entry.note.damage),
        (pgettext("conservation", "Measure"), lambda entry: entry.note.measure),
        (_("Urgency"), lambda entry: entry.note.get_urgency_display()),
        (_("Not to be issued"), lambda entry: entry.note.is_barring),
        (_("Noted on"), lambda entry: entry.note.noted_on),
        (_("Done on"), lambda entry: entry.note.done_on),
    ]
