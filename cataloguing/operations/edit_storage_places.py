"""Adding, changing, merging and deleting the places in the stacks."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models.stacks import Box, StoragePlace
from cataloguing.stacks.locations import remember_place
from cataloguing.stacks.place_texts import step_key
from cataloguing.stacks.places import Places
from cataloguing.tracked.boxes import BOXES
from cataloguing.tracked.storage_places import STORAGE_PLACES, name_is_taken
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log, changing
from core.text.folding import clean_line


def add_places(
    institution_id: int, parent: int | None, names: Sequence[str], kind: str = "", *, by: By
) -> list[StoragePlace]:
    """Those that are there already are passed over, so “Regal 1-20” completes a room that has five."""
    with changing(by, gettext_noop("Places added"), Right.DESCRIBE, institution_id) as log:
        places = Places(institution_id)
        if parent:
            present_place(places, parent)
        taken, added = {_spelling(place.name) for place in places.children(parent)}, []
        for name in map(clean_line, names):
            if _spelling(name) not in taken:
                taken.add(_spelling(name))
                added.append(StoragePlace(institution_id=institution_id, parent_id=parent, kind=kind, name=name))
        if not added:
            raise Invalid([Problem(_("Places of these names are there already."), part="names")])
        STORAGE_PLACES.save(log, *added)
        log.change_set.subject = " – ".join(dict.fromkeys([added[0].name, added[-1].name]))[:200]
    return added


def edit_place(place: StoragePlace, values: Mapping[str, Any], *, by: By) -> StoragePlace:
    """`values` holds those of `name`, `kind` and `parent` (a key, or None) that are to change."""
    with changing(by, gettext_noop("Place edited"), Right.DESCRIBE, place.institution_id, place.name) as log:
        places = Places(place.institution_id)
        place = present_place(places, place.pk)
        name, parent = clean_line(values.get("name", place.name)), values.get("parent", place.parent_id)
        if (name, parent) != (place.name, place.parent_id):
            for other in places.children(parent):
                if other != place and _spelling(other.name) == _spelling(name):
                    raise name_is_taken(other)
            BOXES.save(log, *_remembering_boxes(places, place))
        place.name, place.parent_id, place.kind = name, parent, values.get("kind", place.kind)
        STORAGE_PLACES.save(log, place)
    return place


def merge_places(place: StoragePlace, into: int, *, by: By) -> StoragePlace:
    """All that `place` holds goes to the other. Places of the same name within the two become one too."""
    with changing(by, gettext_noop("Places merged"), Right.DELETE, place.institution_id, place.name) as log:
        places = Places(place.institution_id)
        place, heir = present_place(places, place.pk), present_place(places, into)
        if place in places.line(into):
            raise Refused(_("A place cannot be merged with itself, or into a place within it."))
        BOXES.save(log, *_remembering_boxes(places, place))
        _hand_over(log, places, place, heir)
    return heir


def delete_place(place: StoragePlace, *, by: By) -> None:
    """The empty places within it go too."""
    with changing(by, gettext_noop("Place deleted"), Right.DELETE, place.institution_id, place.name) as log:
        places = Places(place.institution_id)
        branch = places.branch(present_place(places, place.pk).pk)
        if Box.objects.filter(place__in=among(branch)).exists():
            raise Refused(_("There are still boxes in “%(name)s”. Move them first.") % {"name": place})
        STORAGE_PLACES.remove(log, branch)


def present_place(places: Places, pk: int) -> StoragePlace:
    if pk not in places.by_pk:
        raise Refused(_("That place has been deleted in the meantime, or belongs to another institution."))
    return places.by_pk[pk]


def _spelling(name: str) -> str:
    """The same for “Regal 1” and “regal 01”, which a unit's `location` cannot tell apart."""
    return step_key(name) or name


def _remembering_boxes(places: Places, place: StoragePlace) -> list[Box]:
    """Those whose place is about to get another text."""
    boxes = list(Box.objects.filter(place__in=among(places.branch(place.pk))))
    for box in boxes:
        remember_place(box, places.text(box.place_id))
    return boxes


def _hand_over(log: Log, places: Places, place: StoragePlace, heir: StoragePlace) -> None:
    boxes = list(Box.objects.filter(place=place))
    for box in boxes:
        box.place = heir
    BOXES.save(log, *boxes)
    twins = {_spelling(child.name): child for child in places.children(heir.pk) if child != place}
    for child in places.children(place.pk):
        if twin := twins.get(_spelling(child.name)):
            _hand_over(log, places, child, twin)
        else:
            child.parent_id = heir.pk
            STORAGE_PLACES.save(log, child)
    STORAGE_PLACES.remove(log, [place.pk])
