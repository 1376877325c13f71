"""Where a unit is, for its page."""

from typing import NamedTuple

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.locations import place_of
from cataloguing.stacks.place_texts import fits, place_key
from cataloguing.tree.walking import pks_on


class ShownBox(NamedTuple):
    box: Box
    place: str
    is_foreign: bool
    """It is numbered in another collection."""


class Whereabouts(NamedTuple):
    boxes: list[ShownBox]
    named_by: int | None
    """The unit above from which it has them."""
    elsewhere: list[str]
    """What its `location` says, where that is not where its boxes stand."""


def whereabouts_of(unit: Unit) -> Whereabouts:
    """It takes one query, or none for a unit whose `location` has been read."""
    shelvings = unit.known_shelvings
    if shelvings is None:
        shelvings = shelvings_at({unit.pk: unit.path})[unit.pk]
    boxes = [ShownBox(one.box, place_of(one.box), one.box.collection not in pks_on(unit.path)) for one in shelvings]
    places = [shown.place for shown in boxes if shown.place]
    said = [statement["text"] for statement in unit.description.get("location", ())] if places else []
    elsewhere = [text for text in said if place_key(text) and not any(fits(text, place) for place in places)]
    return Whereabouts(boxes, next((one.unit_id for one in shelvings if one.unit_id != unit.pk), None), elsewhere)
