"""The rules by which what an undo or the trash brings back lies in the boxes that it lay in."""

from collections.abc import Collection, Mapping

from cataloguing.arranging.losses import Losses
from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.stacks.box_names import boxes_stated_in, names_a_box, names_in, renamed
from cataloguing.stacks.numbering import Naming, Numbering, identity_of, name_of, namings_of
from cataloguing.stacks.past import Past, by_change_set_left
from cataloguing.stacks.renumberings import boxes_meant
from cataloguing.store.events import UnitsChanged
from cataloguing.store.units import load_units, rewrite_units, save_units
from cataloguing.tracked.chosen_boxes import CHOSEN_BOXES
from cataloguing.tree.walking import pks_on
from core.db.bulk import among
from core.history.recording import Log
from core.models import Change


def return_to_boxes(log: Log, event: UnitsChanged, pks: Collection[int]) -> None:
    """For units that name a box again, and may have come to another collection since they last did."""
    now = {unit.pk: unit for unit in namings_of(pks)}
    for change_set, units in by_change_set_left(log, now).items():
        past = Past(change_set, units)
        chosen = _choices_removed(change_set, units)
        wanted = {}
        for pk, boxes in boxes_meant(past, [past.naming(pk) for pk in units]).items():
            kept = names_in(event.before[pk].description) if pk in event.before else []
            keys = {name.key for name in now[pk].names} - {name.key for name in kept}
            back = {key: box for key, box in boxes.items() if name_of(box).key in keys}
            log.watcher(Losses).expect(pk, back.values())
            wanted[pk] = [box for key, box in back.items() if (pk, key) not in chosen]
        _choose(log, now, wanted)


def return_to_institution(log: Log, pks: Collection[int]) -> None:
    """For units whose handing over is undone. Their boxes may have been renumbered without them."""
    past = Past(log.change_set.undoes_id or 0, pks)
    units = load_units(pks)
    drafts = []
    for pk, boxes in boxes_meant(past, [past.naming(pk) for pk in pks]).items():
        log.watcher(Losses).expect(pk, boxes.values())
        if names := {key: name_of(box) for key, box in boxes.items() if name_of(box).key != key}:
            drafts.append(draft := units[pk].draft())
            draft.description["containers"] = renamed(draft.description.get("containers", []), names)
    if drafts:
        save_units(log, drafts, units)


def name_former_box(log: Log, deletion: Change) -> None:
    """For a branch that is restored to another place. It names the box that it had inherited, as after a move."""
    pk = deletion.object_id
    past = Past(deletion.change_set_id, [pk])
    then = past.naming(pk)
    log.watcher(Losses).note_former_line(then)
    nearest = next((above for above in then.line[::-1] if names_a_box(past.description(above))), pk)
    if nearest in (pk, then.line[0]):
        return
    boxes = boxes_meant(past, [past.naming(nearest)])[nearest]
    inherited = renamed(boxes_stated_in(past.description(nearest)), {key: name_of(box) for key, box in boxes.items()})
    unit = load_units([pk])[pk]
    with log.as_system():
        _choose(log, {pk: Naming(pk, pks_on(unit.path), unit.institution_id, [])}, {pk: boxes.values()})
        rewrite_units(log, [pk], lambda said: {"containers": [*inherited, *said.get("containers", ())]})
    log.watcher(Losses).expect(pk, boxes.values())


def _choices_removed(change_set: int, pks: Collection[int]) -> set[tuple[int, str]]:
    """Each with its unit and name. They come back by themselves."""
    removed = Change.objects.filter(change_set=change_set, kind=CHOSEN_BOXES.name, action=Change.Action.DELETE)
    return {(one.before["unit_id"], one.before["name"]) for one in removed.filter(part_of__in=among(pks))}


def _choose(log: Log, units: Mapping[int, Naming], wanted: Mapping[int, Collection[Box]]) -> None:
    """Some of the boxes may have gone as empty since."""
    numbering = Numbering([units[pk] for pk in wanted])
    astray = [
        (units[pk], box)
        for pk, boxes in wanted.items()
        for box in boxes
        if box.institution_id == units[pk].institution_id and numbering.box_for(units[pk], name_of(box)) != box.pk
    ]
    if not astray:
        return
    present = Box.objects.filter(collection__in=among({box.collection for _unit, box in astray}))
    holders = {identity_of(box): box.pk for box in present}
    choices = []
    for unit, box in astray:
        has_lost_its_number = holders.get(identity_of(box), box.pk) != box.pk
        returns_by_itself = box.collection == unit.line[0] and not numbering.box_for(unit, name_of(box))
        if not (has_lost_its_number or returns_by_itself):
            choices.append(ChosenBox(unit_id=unit.pk, name=name_of(box).key, box=box.pk))
    if choices:
        CHOSEN_BOXES.save(log, *choices)
