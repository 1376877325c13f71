"""Where a unit is, for its page, for the message after a move, and for review."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, Shelving
from cataloguing.stacks.box_names import names_in
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.locations import place_of
from cataloguing.stacks.numbering import listed_names
from cataloguing.stacks.place_texts import fits, place_key
from cataloguing.tree.selection import branch_pks
from cataloguing.tree.walking import pks_on
from core.db.bulk import among
from core.models import Proposal
from core.text.shortening import some_of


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


def note_of_kept_boxes(moved: Sequence[Unit]) -> str:
    """After a move, for what lies in other boxes than its new surroundings."""
    if not moved:
        return ""
    parents = Unit.stored.filter(pk__in=among({unit.parent_id or 0 for unit in moved}))
    around = shelvings_at(dict(parents.values_list("pk", "path")))
    inside = Shelving.objects.filter(unit__in=among(branch_pks(moved)))
    usual = {one.box_id for shelvings in around.values() for one in shelvings}
    if not (kept := Box.objects.filter(pk__in=inside.values("box")).exclude(pk__in=usual)):
        return ""
    text = _("What was moved still lies in %(boxes)s. Use “Put into a box …” if you repack it.")
    return text % {"boxes": listed_names(kept)}


def doubt_of_proposed_boxes(proposal: Proposal, unit: Unit) -> str:
    """A proposal holds only a box's number, and each collection numbers its boxes itself."""
    if proposal.scope == unit.collection_id:
        return ""
    named = {name.key for name in names_in(unit.description)}
    wanted = names_in({"containers": proposal.after.get("containers") or []})
    if not (new := [name for name in wanted if name.key not in named]):
        return ""
    text = _("The unit has moved to another collection since. “%(boxes)s” now means a box of that collection.")
    return text % {"boxes": some_of(new, 5)}
