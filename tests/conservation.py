"""Short ways to put a unit into a box, and to note damage."""

from cataloguing.models.stacks import Box, Shelving
from cataloguing.operations.note_conservation import add_note
from core.accounts.rights import SYSTEM


def box_with(unit, number, **columns):
    """The box of this number, which the unit now names."""
    found = {"institution": unit.institution, "collection": unit.collection_id, "kind": "Kasten", "number": number}
    box, _is_new = Box.objects.get_or_create(**found)
    Shelving.objects.create(unit=unit, box=box)
    Box.objects.filter(pk=box.pk).update(**columns)
    return Box.objects.get(pk=box.pk)


def note_on(about, damage="Schimmel", *, by=SYSTEM, **values):
    return add_note(about, {"damage": damage, **values}, by=by)
