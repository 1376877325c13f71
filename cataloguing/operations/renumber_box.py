"""Renumbers a box in all the units that name it."""

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.operations.assign_box import checked_name
from cataloguing.stacks.box_names import BoxName, with_name
from cataloguing.stacks.numbering import Numbering, name_of, namings_of
from cataloguing.store.units import rewrite_units
from cataloguing.tracked.boxes import BOXES
from cataloguing.tracked.chosen_boxes import CHOSEN_BOXES
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Invalid, Problem, Refused
from core.history.recording import changing


def renumber_box(box: Box, name: BoxName, *, by: By) -> Box:
    """It keeps its place, its size and its label's code. The number is public, so this takes the right to publish."""
    with changing(by, gettext_noop("Box renumbered"), Right.PUBLISH, box.institution_id, str(box)) as log:
        box, new = present_box(box), checked_name(name)
        if (old := name_of(box)) == new:
            return box
        _check_free(box, new)
        pks = list(box.shelvings.values_list("unit", flat=True))
        # These hold the units in the box while they and the box differ in their numbers, in an undo too.
        bridges = [ChosenBox(unit_id=pk, name=new.key, box=box.pk) for pk in pks if new.key != old.key]
        CHOSEN_BOXES.save(log, *bridges)
        rewrite_units(
            log,
            pks,
            lambda said: {"containers": with_name(said["containers"], new, instead_of=lambda one: one.key == old.key)},
        )
        box.kind, box.number = new
        BOXES.save(log, box)
        numbering = Numbering(namings := namings_of(pks))
        at_home = [unit.pk for unit in namings if numbering.by_number(unit, new) == box.pk]
        needless = ChosenBox.objects.filter(unit__in=among(at_home), box=box.pk)
        CHOSEN_BOXES.remove(log, list(needless.values_list("pk", flat=True)))
    return box


def present_box(box: Box) -> Box:
    if present := Box.objects.filter(pk=box.pk).first():
        return present
    raise Refused(_("One of these boxes no longer exists. Open the list again."))


def _check_free(box: Box, name: BoxName) -> None:
    if name.is_box != name_of(box).is_box:
        raise Invalid([Problem(_("A box cannot become a folder, or a folder a box."), part="kind")])
    others = Box.objects.filter(institution=box.institution_id, collection=box.collection).exclude(pk=box.pk)
    if any(name_of(other).key == name.key for other in others):
        raise Invalid([Problem(_("This collection already has “%(box)s”.") % {"box": name}, part="number")])
