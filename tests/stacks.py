"""Makers for places and boxes."""

from cataloguing.models.stacks import Box, StoragePlace
from cataloguing.operations.edit_storage_places import add_places
from cataloguing.operations.move_boxes import move_boxes
from cataloguing.stacks.places import Places
from core.accounts.rights import SYSTEM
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
