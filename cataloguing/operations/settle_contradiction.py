"""Decides between a box's place and what the `location` of some of its units says."""

from enum import StrEnum
from functools import partial

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models.stacks import Box
from cataloguing.operations.move_boxes import move_boxes
from cataloguing.operations.renumber_box import present_box
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.conflicts import contradictions_in
from cataloguing.stacks.locations import APART, marked, unmarked
from cataloguing.stacks.place_texts import place_key
from cataloguing.stacks.stated_places import NamedPlaces
from cataloguing.store.turns import save_in_turns
from cataloguing.tracked.storage_places import STORAGE_PLACES
from core.accounts.rights import By, Right
from core.elements.declaration import Statement
from core.errors import Conflict, Refused
from core.history.staging import changing_in_turns


class Verdict(StrEnum):
    BOX = "box"
    """The box's place is right, and the units take it."""
    UNITS = "units"
    """The box goes where the units say."""
    APART = "apart"
    """Both are right: these units are kept elsewhere."""


def settle_contradiction(box: Box, text: str, verdict: Verdict, *, by: By, seen_place: int | None) -> None:
    """`seen_place` is where the box stood on the list that the verdict was given on."""
    with changing_in_turns(
        by, gettext_noop("Contradiction settled"), Right.DESCRIBE, box.institution_id, str(box)
    ) as log:
        box, key = present_box(box), place_key(text)
        listed = contradictions_in(Box.objects.filter(pk=box.pk))
        case = next((one for one in listed if place_key(one.text) == key), None)
        if case is None or box.place_id != seen_place:
            raise Conflict(_("This case has changed in the meantime. Nothing was saved; open the list again."))
        if verdict is not Verdict.UNITS and (case.is_from_above or (verdict is Verdict.BOX and not box.place_id)):
            raise Refused(_("This box has no place yet. Put it into one first."))
        if verdict is Verdict.UNITS:
            place = NamedPlaces(partial(STORAGE_PLACES.save, log)).place_for(box.institution_id, case.text)
            move_boxes(box.institution_id, {box.pk: box.place_id}, place, by=by)
        drafts = [unit.draft() for unit in OwnVersion(by).load(case.units).values()]
        for draft in drafts:
            statements = draft.description.get("location", ())
            settled = (
                _settled(one, verdict, case.place) if place_key(one["text"]) == key else one for one in statements
            )
            draft.description["location"] = list({repr(one): one for one in settled}.values())
        save_in_turns(log, drafts)


def _settled(statement: Statement, verdict: Verdict, place: str) -> Statement:
    if verdict is Verdict.APART:
        return marked(statement, APART)
    return unmarked(statement) | {"text": place} if verdict is Verdict.BOX else unmarked(statement)
