"""Short ways to put a unit into a box, and to note damage."""

from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.operations.note_conservation import add_note
from core.accounts.rights import SYSTEM
from tests.stacks import in_box


def box_with(unit, number, **columns):
    """The box of this number, which the unit now names."""
    named = Unit.objects.get(pk=unit.pk).description.get("containers", [])
    edit_unit(unit, {"containers": [*named, *in_box(number)]}, by=SYSTEM)
    box = Box.objects.get(collection=unit.collection_id, number=number)
    Box.objects.filter(pk=box.pk).update(**columns)
    return Box.objects.get(pk=box.pk)


def note_on(about, damage="Schimmel", *, by=SYSTEM, **values):
    return add_note(about, {"damage": damage, **values}, by=by)
