"""A unit's `location` follows its box, so that moving a box rewrites no unit.

A statement that names a place where the box has stood is read as the box's present place. One that was written after
the box had left that place bears a mark, and stays. The mark lies in `origin` and repeats the text, so any other text
voids it.
"""

from collections.abc import Iterable, Sequence
from typing import Protocol

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.place_texts import fits
from cataloguing.stacks.places import SEPARATOR
from core.db.bulk import among
from core.elements.declaration import ORIGIN, Description, Statement
from core.elements.statements import without

STAYS, APART = "stays", "apart"
"""The marks. With the second, someone has confirmed that the unit is kept apart from its box."""


class Located(Protocol):
    pk: int
    path: str
    description: Description


def remember_place(box: Box, text: str) -> None:
    """Call this with the text of the box's place before that changes, and then save the box."""
    if text and text not in box.former_places:
        box.former_places = [*box.former_places, text]


def place_of(box: Box) -> str:
    """It takes no query for a box that `shelvings_at` has read."""
    names, place = [], box.place
    while place:
        names.append(place.name)
        place = place.parent
    return SEPARATOR.join(reversed(names))


def marked(statement: Statement, mark: str) -> Statement:
    return statement | Statement(origin={**unmarked(statement).get(ORIGIN, {}), mark: statement["text"]})


def unmarked(statement: Statement) -> Statement:
    if ORIGIN not in statement:
        return statement
    origin = {key: value for key, value in statement[ORIGIN].items() if key not in (STAYS, APART)}
    return statement | Statement(origin=origin) if origin else without(statement, ORIGIN)


def bears(statement: Statement, *marks: str) -> bool:
    return any(statement.get(ORIGIN, {}).get(mark) == statement["text"] for mark in marks)


def has_stood_at(box: Box, text: str) -> bool:
    return any(fits(text, former) for former in box.former_places)


def followed(statement: Statement, boxes: Sequence[Box]) -> list[Statement]:
    """One for each place to which its boxes have gone."""
    text = statement["text"]
    if bears(statement, STAYS, APART) or not any(box.former_places for box in boxes):
        return [unmarked(statement)]
    places = [(box, place_of(box)) for box in boxes if box.place_id]
    texts = [text if fits(text, now) else now for box, now in places if fits(text, now) or has_stood_at(box, text)]
    return [unmarked(statement) | Statement(text=now) for now in dict.fromkeys(texts or [text])]


def as_read(statements: Sequence[Statement], boxes: Sequence[Box]) -> list[Statement]:
    written = [unmarked(statement) for statement in statements]
    read = [now for statement in statements for now in followed(statement, boxes)]
    return read if read == written else [now for index, now in enumerate(read) if now not in read[:index]]


def follow_boxes(units: Iterable[Located]) -> None:
    """Give each its `location` as it is read. It takes one query, and none if no unit has that element."""
    located = [unit for unit in units if "location" in unit.description and not getattr(unit, "follows_box", False)]
    shelvings = shelvings_at({unit.pk: unit.path for unit in located})
    for unit in located:
        read = as_read(unit.description["location"], [shelving.box for shelving in shelvings[unit.pk]])
        if isinstance(unit, Unit):
            unit.known_shelvings = shelvings[unit.pk]
            unit.follows_box = read != unit.description["location"]
        unit.description = unit.description | {"location": read}


def at_present_places(units: Iterable[Unit]) -> list[Unit]:
    """Changes the units that it is given. Their drafts can be saved: the store knows what they were made from."""
    units = list(units)
    follow_boxes(units)
    return units


def follow_boxes_of_drafts(drafts: Iterable[UnitDraft]) -> None:
    """For drafts of stored units that are only shown."""
    located = {draft.pk: draft for draft in drafts if "location" in draft.description}
    paths = dict(Unit.stored.filter(pk__in=among(located)).values_list("pk", "path"))
    for pk, shelvings in shelvings_at(paths).items():
        read = as_read(located[pk].description["location"], [shelving.box for shelving in shelvings])
        located[pk].description = located[pk].description | {"location": read}
