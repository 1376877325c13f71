"""Renumbers a box in all the units that name it."""

from collections.abc import Collection

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.operations.assign_box import checked_name
from cataloguing.stacks.box_names import BoxName, renamed
from cataloguing.stacks.numbering import Naming, Numbering, name_of, namings_of
from cataloguing.stacks.renumberings import RENUMBERED
from cataloguing.store.units import rewrite_units
from cataloguing.tracked.boxes import BOXES
from cataloguing.tracked.chosen_boxes import CHOSEN_BOXES
from cataloguing.tree.walking import pks_on
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Invalid, Problem, Refused
from core.history.recording import BroughtBack, Log, changing, open_log
from core.models import Change, Proposal
from core.tracked.proposals import PROPOSALS


def renumber_box(box: Box, name: BoxName, *, by: By) -> Box:
    """It keeps its place, its size and its label's code. The number is public, so this takes the right to publish."""
    with changing(by, RENUMBERED, Right.PUBLISH, box.institution_id, str(box)) as log:
        box, new = present_box(box), checked_name(name)
        if (old := name_of(box)) == new:
            return box
        _check_free(box, new)
        pks = list(box.shelvings.values_list("unit", flat=True))
        _check_distinct(pks, old, new)
        _renumber_in_proposals(log, box, new)
        # These hold the units in the box while they and the box differ in their numbers, in an undo too.
        bridges = [ChosenBox(unit_id=pk, name=new.key, box=box.pk) for pk in pks if new.key != old.key]
        CHOSEN_BOXES.save(log, *bridges)
        rewrite_units(log, pks, lambda said: {"containers": renamed(said["containers"], {old.key: new})})
        box.kind, box.number = new
        BOXES.save(log, box)
        numbering = Numbering(namings := namings_of(pks))
        at_home = [unit.pk for unit in namings if numbering.by_number(unit, new) == box.pk]
        needless = ChosenBox.objects.filter(unit__in=among(at_home), box=box.pk)
        CHOSEN_BOXES.remove(log, list(needless.values_list("pk", flat=True)))
    return box


def follow_undone_renumbering(event: BroughtBack) -> None:
    """For the proposals that were made since. The undo has seen to the earlier ones."""
    if event.change_set.action != RENUMBERED or not (log := open_log()):
        return
    changes = event.change_set.changes.filter(action=Change.Action.UPDATE)
    done = set(changes.filter(kind=PROPOSALS.name).values_list("object_id", flat=True))
    for change in changes.filter(kind=BOXES.name):
        if box := Box.objects.filter(pk=change.object_id).first():
            new = name_of(box)
            box.kind, box.number = change.before.get("kind", box.kind), change.before.get("number", box.number)
            _renumber_in_proposals(log, box, new, apart_from=done)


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


def _check_distinct(pks: Collection[int], old: BoxName, new: BoxName) -> None:
    """A unit may also lie in a box of another collection, and could not tell the two apart."""
    for unit in namings_of(pks) if new.key != old.key else ():
        if any(name.key == new.key for name in unit.names):
            message = _("“%(title)s” also lies in another “%(box)s”. Choose a different number.")
            raise Invalid([Problem(message % {"title": Unit.stored.get(pk=unit.pk), "box": new}, part="number")])


def _renumber_in_proposals(log: Log, box: Box, new: BoxName, apart_from: Collection[int] = ()) -> None:
    """Accepting one would otherwise make a box with the old number, or lead to another that has it by then."""
    old, waiting = name_of(box), Proposal.objects.filter(kind=UNIT, owner=box.institution_id)
    proposals = [one for one in waiting if "containers" in one.after and one.pk not in apart_from]
    paths = dict(Unit.stored.filter(pk__in=among(one.object_id for one in proposals)).values_list("pk", "path"))
    lines = {one.object_id: pks_on(paths.get(one.object_id, "")) or [one.scope or 0] for one in proposals}
    namings = {pk: Naming(pk, line, box.institution_id, [old]) for pk, line in lines.items()}
    numbering = Numbering(list(namings.values()))
    numbering.add(box)
    concerned = [one for one in proposals if numbering.box_for(namings[one.object_id], old) == box.pk]
    for proposal in concerned:
        for values in (proposal.before, proposal.after):
            if values.get("containers"):
                values["containers"] = renamed(values["containers"], {old.key: new})
    if concerned:
        PROPOSALS.save(log, *concerned)
