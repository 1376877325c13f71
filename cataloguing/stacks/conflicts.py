"""Where a unit's `location` says something else than its box does."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from django.db.models import QuerySet

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.locations import STAYS, bears, followed, has_stood_at, place_of
from cataloguing.stacks.place_texts import PlaceKey, fits, place_key
from cataloguing.stacks.stated_places import Location, locations_of, stated_for
from core.db.bulk import chunks
from core.text.folding import sort_key


@dataclass
class Contradiction:
    """One box, and one other place for it in whatever spelling."""

    box: Box
    text: str
    units: list[int] = field(default_factory=list)
    is_from_above: bool = False
    """Its units lie above the box, and say this of more than the box."""

    @property
    def place(self) -> str:
        return place_of(self.box)


def contradictions_in(boxes: QuerySet[Box]) -> list[Contradiction]:
    """By collection, box and text."""
    collections = Unit.objects.filter(shelvings__box__in=boxes).values("collection")
    wanted, found = set(boxes.values_list("pk", flat=True)), dict[tuple[int, PlaceKey], Contradiction]()
    inside = _inside(locations_of(Unit.objects.all().filter(collection__in=collections)))
    for box, location, is_from_above in (*inside, *_above(boxes)):
        if box.pk in wanted:
            new = Contradiction(box, location.text, is_from_above=is_from_above)
            units = found.setdefault((box.pk, place_key(location.text)), new).units
            units += [location.pk] if location.pk not in units[-1:] else []
    return sorted(found.values(), key=lambda one: (one.box.collection, sort_key(str(one.box)), sort_key(one.text)))


def _inside(locations: Iterable[Location]) -> Iterator[tuple[Box, Location, bool]]:
    for batch in chunks(locations):
        shelvings = shelvings_at({location.pk: location.path for location in batch})
        for location in batch:
            boxes = [shelving.box for shelving in shelvings[location.pk]]
            yield from ((box, location, False) for box in _contradicted(location, boxes))


def _contradicted(location: Location, boxes: Sequence[Box]) -> list[Box]:
    """A unit that fills several boxes need only agree with one."""
    read = followed(location.statement, boxes)
    if any(fits(now["text"], place_of(box)) for now in read for box in boxes):
        return []
    if not bears(location.statement, STAYS) and any(has_stood_at(box, location.text) for box in boxes):
        return []  # it has been taken off its shelf
    return [box for box in boxes if not box.place_id] or list(boxes)


def _above(boxes: QuerySet[Box]) -> Iterator[tuple[Box, Location, bool]]:
    """For boxes that have never had a place, because the units above them disagree."""
    bare = {box.pk: box for box in boxes.filter(place=None) if not box.former_places}
    for pk, stated in stated_for(bare).items():
        if stated.is_from_above and not stated.place:
            yield from ((bare[pk], location, True) for location in stated.locations)
