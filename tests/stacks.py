"""Makers for places and boxes."""

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, StoragePlace
from cataloguing.operations.edit_storage_places import add_places
from cataloguing.operations.move_boxes import move_boxes
from cataloguing.stacks.conflicts import contradictions_in
from cataloguing.stacks.contents import boxes_of
from cataloguing.stacks.places import Places
from cataloguing.visibility.reading import Edition, describe_one
from core.accounts.rights import SYSTEM
from core.history.undo import undo
from core.models import ChangeSet
from tests.makers import make_unit


def make_place(institution, *line):
    """From the building down. Those that exist are used."""
    place = None
    for name in line:
        found = StoragePlace.objects.filter(institution=institution, parent=place, name=name).first()
        place = found or add_places(institution.pk, place and place.pk, [name], by=SYSTEM)[0]
    return place


def make_box(collection, number, place=None, title="Mappe", **elements):
    """With one file in it."""
    make_unit(collection, title, "file", containers=[{"kind": "Kasten", "text": str(number)}], **elements)
    box = Box.objects.get(collection=collection.pk, kind="Kasten", number=str(number))
    if place:
        move_boxes(box.institution_id, {box.pk: box.place_id}, place.pk, by=SYSTEM)
    return Box.objects.get(pk=box.pk)


def where(box):
    return Places(box.institution_id).text(Box.objects.get(pk=box.pk).place_id)


def in_box(number, kind="Kasten"):
    return [{"kind": kind, "text": str(number)}]


def move(box, *line):
    """To the place at the end of this line, or off its shelf."""
    place = make_place(box.institution, *line)
    move_boxes(box.institution_id, {box.pk: Box.objects.get(pk=box.pk).place_id}, place and place.pk, by=SYSTEM)


def boxes_around(unit):
    return boxes_of([Unit.objects.get(pk=unit.pk)])[unit.pk]


def location_of(unit):
    return [statement["text"] for statement in describe_one(unit, Edition.FULL).get("location")]


def contradictions():
    return [(str(one.box), one.place, one.text, len(one.units)) for one in contradictions_in(Box.objects.all())]


def undo_last(by=SYSTEM):
    return undo(ChangeSet.objects.latest("pk"), by=by)
