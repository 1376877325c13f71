"""The rule by which boxes follow the descriptions of units, in the same change set."""

from collections.abc import Collection, Sequence
from functools import partial

from cataloguing.arranging.losses import Losses
from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box, ChosenBox, Shelving, StoragePlace
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.operations.name_inherited_boxes import name_inherited_boxes
from cataloguing.operations.return_to_boxes import return_to_boxes, return_to_institution
from cataloguing.stacks import shelving
from cataloguing.stacks.box_names import names_a_box, names_in
from cataloguing.stacks.contents import shelvings_at, stating
from cataloguing.stacks.locations import has_stood_at
from cataloguing.stacks.numbering import Naming, Numbering, identity_of, name_of, namings_of
from cataloguing.stacks.place_texts import best_supported
from cataloguing.stacks.stated_places import NamedPlaces, locations_of, stated_for
from cataloguing.store.events import UnitsChanged
from cataloguing.tracked.boxes import BOXES
from cataloguing.tracked.by_rule import touched_by_hand
from cataloguing.tracked.chosen_boxes import CHOSEN_BOXES
from cataloguing.tracked.storage_places import STORAGE_PLACES
from cataloguing.tree.walking import pks_on
from core.db.bulk import among, update_rows
from core.history.recording import Log, open_log
from core.history.rows import RowsChanged
from core.history.trash import RESTORED
from core.models import Change


def follow_containers(event: UnitsChanged) -> None:
    """Unless they move, it takes no query for units that have neither `containers` nor `location`, and none below."""
    if not (log := open_log()):
        return
    displaced, renamed = _displaced(event), _with_new(event, "containers")
    moved = (displaced & _having(event, "containers")) | _naming(displaced - {draft.pk for draft in event.saved})
    reboxed = [new.pk for new, old in event.edits() if new.pk in renamed and _is_boxed(new) != _is_boxed(old)]
    concerned = {*moved, *renamed, *_naming(Unit.stored.pks_below(reboxed))}
    is_from_history = log.change_set.undoes_id or log.change_set.action == RESTORED
    handed_over = any(_changes_hands(event, pk) for pk in event.former_inheritances)
    if log.change_set.action == RESTORED:
        concerned -= _guests_coming_back(concerned - event.before.keys())
    _watch(log, event, displaced, moved, renamed)
    with log.as_system():
        if moved:
            _keep_in_their_boxes(log, moved)
        if is_from_history and renamed:
            return_to_boxes(log, event, renamed)
        if log.change_set.undoes_id and (handed_back := {pk for pk in moved - renamed if _changes_hands(event, pk)}):
            return_to_institution(log, handed_back)
        if not (is_from_history or handed_over):
            name_inherited_boxes(log, event)
        if concerned:
            _shelve(log, concerned, gives_places=not handed_over)
            _drop_needless_choices(log, moved | renamed)
        if not (is_from_history or handed_over):
            _give_written_places(log, _with_new(event, "location"), renamed & _having(event, "location"))
        _tidy_after_deletion(log, event.removed)


def follow_choices(event: RowsChanged) -> None:
    log, units = open_log(), {row.unit_id for row in event.rows if isinstance(row, ChosenBox)}
    if log and units and not (log.is_deleting_dependants or _takes_back_a_restore(log)):
        if log.change_set.undoes_id:
            log.watcher(Losses).note_boxes(dict(Unit.stored.filter(pk__in=among(units)).values_list("pk", "path")))
        with log.as_system():
            _bring_back_chosen(log, units)
            _shelve(log, units, gives_places=False)


def _watch(log: Log, event: UnitsChanged, displaced: set[int], moved: set[int], renamed: set[int]) -> None:
    """An undo may take a unit's box away first, and move it back afterwards."""
    former = event.former_inheritances
    if log.change_set.undoes_id and renamed:
        log.watcher(Losses).note_boxes({pk: former[pk].path for pk in renamed & former.keys()})
    if displaced:
        log.watcher(Losses).note_move(event, displaced, moved)
        log.watcher(Losses).note_repacked(displaced & renamed)


def _guests_coming_back(pks: Collection[int]) -> set[int]:
    """Their choices follow them out of the trash. Shelving them sooner would make a box that they never lay in."""
    deletions = Change.objects.filter(kind=UNIT, object_id__in=among(pks), action=Change.Action.DELETE)
    last = dict(deletions.order_by("pk").values_list("object_id", "change_set"))
    choices = Change.objects.filter(
        kind=CHOSEN_BOXES.name, action=Change.Action.DELETE, change_set__in=among(set(last.values()))
    )
    return {one.before["unit_id"] for one in choices if last.get(one.before["unit_id"]) == one.change_set_id}


def _takes_back_a_restore(log: Log) -> bool:
    """The choices go first, and then their units."""
    return log.change_set.action == RESTORED and log.change_set.is_reversal


def _is_boxed(draft: UnitDraft) -> bool:
    return names_a_box(draft.description)


def _having(event: UnitsChanged, element: str) -> set[int]:
    return {draft.pk for draft in event.saved if element in draft.description}


def _with_new(event: UnitsChanged, element: str) -> set[int]:
    edited = {new.pk for new, old in event.edits() if new.description.get(element) != old.description.get(element)}
    return edited | (_having(event, element) - event.before.keys())


def _changes_hands(event: UnitsChanged, pk: int) -> bool:
    return event.inheritances[pk].institution_id != event.former_inheritances[pk].institution_id


def _displaced(event: UnitsChanged) -> set[int]:
    """Those that now lie in other units, or in another institution."""
    former = event.former_inheritances
    return {pk for pk in former if event.inheritances[pk].path != former[pk].path or _changes_hands(event, pk)}


def _naming(pks: Collection[int]) -> set[int]:
    if not pks:
        return set()
    return set(stating("containers", Unit.stored.filter(pk__in=among(pks))).values_list("pk", flat=True))


def _keep_in_their_boxes(log: Log, moved: Collection[int]) -> None:
    """Moving a unit in the tree takes no paper out of a box, whatever that number means where the unit goes."""
    shelvings = Shelving.objects.filter(unit__in=among(moved)).select_related("box")
    former = {(one.unit_id, one.box.institution_id, name_of(one.box).key): one.box_id for one in shelvings}
    numbering = Numbering(namings := namings_of(moved))
    choices = [
        ChosenBox(unit_id=unit.pk, name=name.key, box=box)
        for unit in namings
        for name in unit.names
        if (box := former.get((unit.pk, unit.institution_id, name.key))) and box != numbering.box_for(unit, name)
    ]
    if choices:
        CHOSEN_BOXES.save(log, *choices)


def _drop_needless_choices(log: Log, pks: Collection[int]) -> None:
    if not (choices := list(ChosenBox.objects.filter(unit__in=among(pks)))):
        return
    numbering = Numbering(namings := namings_of({choice.unit_id for choice in choices}))
    needed = {
        (unit.pk, name.key, numbering.box_for(unit, name))
        for unit in namings
        for name in unit.names
        if numbering.box_for(unit, name) != numbering.by_number(unit, name)
    }
    CHOSEN_BOXES.remove(log, [one.pk for one in choices if (one.unit_id, one.name, one.box) not in needed])


def _bring_back_chosen(log: Log, pks: Collection[int]) -> None:
    """A box may have gone as empty while the unit lay in the trash."""
    choices = ChosenBox.objects.filter(unit__in=among(pks)).exclude(box__in=Box.objects.values("pk"))
    if lost := dict(choices.values_list("box", "unit__institution")):
        boxes = [box for box in BOXES.gone(set(lost.values())) if lost.get(box.pk) == box.institution_id]
        for box in boxes:
            box.place = None
        BOXES.save(log, *boxes)


def _shelve(log: Log, pks: Collection[int], *, gives_places: bool) -> None:
    left = set(Shelving.objects.filter(unit__in=among(pks)).values_list("box", flat=True))
    numbering = Numbering(namings := namings_of(pks))
    if new := shelving.missing_boxes(namings, numbering):
        _give_former_keys(new)
        for box in Box.objects.bulk_create(new):
            numbering.add(box)
    shelving.write(pks, namings, numbering)
    if new:
        if gives_places:
            _give_stated_places(log, new)
        BOXES.record_new(log, new)
    _remove_litter(log, left)


def _give_former_keys(new: Sequence[Box]) -> None:
    """A box that went as empty and is named again is the same box, for its label and for its history."""
    gone = {identity_of(box): box for box in BOXES.gone({box.institution_id for box in new})}
    for box in new:
        if former := gone.get(identity_of(box)):
            box.pk, box.since = former.pk, former.since
            box.width, box.former_places = former.width, former.former_places
            if former.former_places and StoragePlace.objects.filter(pk=former.place_id or 0).exists():
                box.place_id = former.place_id


def _give_stated_places(log: Log, new: Sequence[Box]) -> None:
    stated, places = stated_for([box.pk for box in new]), NamedPlaces(partial(STORAGE_PLACES.save, log))
    for box in new:
        if box.pk in stated and not box.former_places:
            box.place_id = places.place_for(box.institution_id, stated[box.pk].place)
    update_rows(Box, ("place_id",), [(box.place_id, box.pk) for box in new if box.place_id])


def _give_written_places(log: Log, relocated: set[int], repacked: set[int]) -> None:
    """To the boxes of these units that have none. One that was taken off its shelf goes back only on a new word."""
    if not (relocated or repacked):
        return
    written = list(locations_of(Unit.stored.filter(pk__in=among(relocated | repacked))))
    shelvings = shelvings_at({location.pk: location.path for location in written})
    texts: dict[Box, list[str]] = {}
    for location in written:
        for one in shelvings[location.pk]:
            if not one.box.place_id and (location.pk in relocated or not has_stood_at(one.box, location.text)):
                texts.setdefault(one.box, []).append(location.text)
    places = NamedPlaces(partial(STORAGE_PLACES.save, log))
    for box, said in texts.items():
        box.place_id = places.place_for(box.institution_id, best_supported(said))
    if placed := [box for box in texts if box.place_id]:
        BOXES.save(log, *placed)


def _tidy_after_deletion(log: Log, removed: Sequence[Unit]) -> None:
    """A box whose units lie in the trash still stands in its place."""
    stated = (Naming(u.pk, pks_on(u.path), u.institution_id, names_in(u.description)) for u in removed)
    if not (namings := [naming for naming in stated if naming.names]):
        return
    numbering = Numbering(namings)
    left = {numbering.by_number(unit, name) or 0 for unit in namings for name in unit.names}
    change_set = log.change_set
    is_taken_back = (change_set.is_reversal and change_set.action != RESTORED) or removed[0].staged_in == change_set.pk
    if not is_taken_back:
        left = set(Box.objects.filter(pk__in=among(left), place=None).values_list("pk", flat=True))
    _remove_litter(log, left)


def _remove_litter(log: Log, pks: Collection[int]) -> None:
    """Of these boxes, the empty ones of which nothing is known but what their units said."""
    empty = list(Box.objects.filter(pk__in=among(pks), shelvings=None, conservation_notes=None))
    boxes = [box for box in empty if box.width is None and not box.former_places]
    worked_on = touched_by_hand(BOXES.name, [box.pk for box in boxes if box.place_id])
    litter = [box for box in boxes if box.pk not in worked_on]
    if going := {box.pk for box in litter} | _made_by_what_is_undone(log, [box.pk for box in empty]):
        BOXES.remove(log, going)
        _remove_unused_places(log, {box.place_id for box in litter if box.place_id})


def _made_by_what_is_undone(log: Log, pks: Collection[int]) -> set[int]:
    """And not changed since. Such a box may be a deleted one, which came back with all that was known of it."""
    if not (pks and (undone := log.change_set.undoes_id)):
        return set()
    changes = Change.objects.filter(kind=BOXES.name, object_id__in=among(pks))
    made = changes.filter(change_set=undone, action=Change.Action.CREATE)
    changed = changes.filter(change_set__gt=undone).values("object_id")
    return set(made.exclude(object_id__in=changed).values_list("object_id", flat=True))


def _remove_unused_places(log: Log, pks: set[int]) -> None:
    """From the shelf outwards, and only those that a `location` has made."""
    while pks:
        made = Change.objects.filter(kind=STORAGE_PLACES.name, object_id__in=among(pks)).values("object_id")
        unused = StoragePlace.objects.filter(pk__in=made, boxes=None, children=None)
        parents = dict(unused.exclude(pk__in=touched_by_hand(STORAGE_PLACES.name, pks)).values_list("pk", "parent"))
        if parents:
            with log.deleting_dependants():
                STORAGE_PLACES.remove(log, parents)
        pks = set(filter(None, parents.values()))
