"""What the `location` statements of units say of the places of boxes, and the places that they name."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from typing import NamedTuple

from cataloguing.models import Unit
from cataloguing.models.stacks import Shelving, StoragePlace
from cataloguing.models.unit import UnitQuerySet
from cataloguing.stacks.contents import shelvings_at, stating
from cataloguing.stacks.locations import APART, bears
from cataloguing.stacks.place_texts import (
    PlaceKey,
    best_supported,
    could_be_a_place,
    fits,
    kind_of,
    place_key,
    steps_of,
)
from cataloguing.stacks.places import Places
from cataloguing.tree.walking import pks_on
from core.db.bulk import among
from core.elements.declaration import Statement


class Location(NamedTuple):
    pk: int
    """Of the unit that states it."""
    path: str
    statement: Statement

    @property
    def text(self) -> str:
        return self.statement["text"]


class Stated(NamedTuple):
    locations: list[Location]
    is_from_above: bool
    """No unit in the box has a `location`, so these are of the nearest units above."""

    @property
    def place(self) -> str:
        """Nothing, unless the contradictions that would be left are those of units in the box, and so get listed."""
        best = best_supported(location.text for location in self.locations)
        return "" if self.is_from_above and not all(fits(one.text, best) for one in self.locations) else best


def locations_of(units: UnitQuerySet) -> Iterator[Location]:
    """Without those of units that are kept apart from their box, and without texts such as “?”."""
    rows = stating("location", units).order_by("pk").values_list("pk", "path", "description")
    for pk, path, description in rows.iterator(2000):
        for statement in description.get("location", ()):
            if place_key(statement["text"]) and not bears(statement, APART):
                yield Location(pk, path, statement)


def stated_for(boxes: Collection[int]) -> dict[int, Stated]:
    """For each of these boxes of which anything is said."""
    wanted = set(boxes)
    naming = list(Shelving.objects.filter(box__in=among(wanted)).values_list("box", "unit", "unit__path"))
    tops = {unit for _box, unit, _path in naming}
    inner = list(locations_of(Unit.stored.filter(pk__in=among([*tops, *Unit.stored.pks_below(tops)]))))
    shelvings = shelvings_at({location.pk: location.path for location in inner})
    stated: dict[int, Stated] = {}
    for location in inner:
        for box in wanted.intersection(shelving.box_id for shelving in shelvings[location.pk]):
            stated.setdefault(box, Stated([], is_from_above=False)).locations.append(location)
    lines = [(box, pks_on(path)[-2::-1]) for box, _unit, path in naming if box not in stated]
    outer = defaultdict(list)
    for location in locations_of(Unit.stored.filter(pk__in=among({pk for _box, line in lines for pk in line}))):
        if could_be_a_place(location.text):
            outer[location.pk].append(location)
    nearest = dict.fromkeys((box, next((pk for pk in line if pk in outer), 0)) for box, line in lines)
    # What a unit says of a box of its own does not hold for another box below it.
    boxed = shelvings_at({pk: locations[0].path for pk, locations in outer.items()})
    for box, pk in nearest:
        if pk and not boxed[pk]:
            stated.setdefault(box, Stated([], is_from_above=True)).locations.extend(outer[pk])
    return stated


class NamedPlaces:
    """Finds the place that a text names, and has `save` store the steps to it that are missing."""

    def __init__(self, save: Callable[[StoragePlace], object]) -> None:
        self._save = save
        self._known: dict[int, dict[PlaceKey, int]] = {}
        self._by_name: dict[tuple[int, int | None, str], int] = {}

    def place_for(self, institution_id: int, text: str) -> int | None:
        if institution_id not in self._known:
            places = Places(institution_id)
            self._known[institution_id] = {place_key(places.text(pk)): pk for pk in sorted(places.by_pk, reverse=True)}
            self._by_name |= {(institution_id, one.parent_id, one.name): pk for pk, one in places.by_pk.items()}
        known, key, steps = self._known[institution_id], place_key(text), steps_of(text)
        depth = next((depth for depth in range(len(key), 0, -1) if key[:depth] in known), 0)
        parent = known[key[:depth]] if depth else None
        for index in range(depth, len(key)):
            known[key[: index + 1]] = parent = self._child(institution_id, parent, steps[index])
        return parent

    def _child(self, institution_id: int, parent: int | None, name: str) -> int:
        if (institution_id, parent, name) not in self._by_name:
            place = StoragePlace(institution_id=institution_id, parent_id=parent, name=name, kind=kind_of(name))
            self._save(place)
            self._by_name[institution_id, parent, name] = place.pk
        return self._by_name[institution_id, parent, name]
