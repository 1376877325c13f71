"""The rule by which a unit that had only inherited its box stays in it when it is moved in the tree."""

from collections.abc import Sequence

from cataloguing.models.stacks import ChosenBox, Shelving
from cataloguing.stacks.box_names import boxes_stated_in, names_a_box
from cataloguing.stacks.contents import shelvings_at
from cataloguing.stacks.numbering import Naming, Numbering, name_of
from cataloguing.store.events import UnitsChanged
from cataloguing.store.units import load_units, save_units
from cataloguing.tracked.chosen_boxes import CHOSEN_BOXES
from cataloguing.tree.walking import pks_on
from core.history.recording import Log


def name_inherited_boxes(log: Log, event: UnitsChanged) -> None:
    """The unit names the box itself from then on. After an import it lies where the file says."""
    if log.is_import or not (left := _boxes_left(event)):
        return
    units = load_units({*left, *(one.unit_id for shelvings in left.values() for one in shelvings)})
    namings = [Naming(pk, pks_on(units[pk].path), units[pk].institution_id, []) for pk in left]
    numbering = Numbering(namings)
    choices = [
        ChosenBox(unit_id=unit.pk, name=name_of(one.box).key, box=one.box_id)
        for unit in namings
        for one in left[unit.pk]
        if numbering.box_for(unit, name_of(one.box)) != one.box_id
    ]
    if choices:
        CHOSEN_BOXES.save(log, *choices)
    drafts = [units[pk].draft() for pk in left]
    for draft in drafts:
        inherited = boxes_stated_in(units[left[draft.pk][0].unit_id].description)
        draft.description["containers"] = [*inherited, *draft.description.get("containers", ())]
    save_units(log, drafts)


def _boxes_left(event: UnitsChanged) -> dict[int, list[Shelving]]:
    moved = [
        new.pk
        for new, old in event.edits()
        if new.parent_id != old.parent_id and not (names_a_box(new.description) or names_a_box(old.description))
    ]
    former = shelvings_at({pk: event.former_inheritances[pk].path for pk in moved})
    boxed = {pk: shelvings for pk, shelvings in former.items() if shelvings and name_of(shelvings[0].box).is_box}
    coming = shelvings_at({pk: event.inheritances[pk].path for pk in boxed})
    return {pk: shelvings for pk, shelvings in boxed.items() if not _are_among(coming[pk], shelvings)}


def _are_among(coming: Sequence[Shelving], former: Sequence[Shelving]) -> bool:
    return bool(coming) and {one.box_id for one in coming} <= {one.box_id for one in former}
