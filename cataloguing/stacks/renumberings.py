"""What comes back from the history names its boxes by the numbers of that time. This gives it today's."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import NamedTuple

from django.db.models import Max
from django.utils.translation import gettext_noop

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.stacks.box_names import BoxName, names_in, renamed
from cataloguing.stacks.numbering import Numbering, name_of, namings_to_come
from cataloguing.tracked.boxes import BOXES
from core.db.bulk import among
from core.history.kinds import State
from core.history.recording import Log
from core.models import Change

RENUMBERED = gettext_noop("Box renumbered")
CHOICE = "chosen_box"


class _Renumbered(NamedTuple):
    former: Box
    present_name: BoxName


class _Return(NamedTuple):
    """Units that come back as one change set found them, and the boxes that have been renumbered since."""

    change_set: int
    units: list[int]
    boxes: dict[int, _Renumbered]


def follow_renumberings(log: Log, drafts: Sequence[UnitDraft]) -> None:
    """Changes the drafts, which an undo or a restore is about to save."""
    by_pk = {draft.pk: draft for draft in drafts}
    naming = [draft.pk for draft in drafts if names_in(draft.description)]
    for change_set, pks, boxes in _returns(log, naming):
        stored = dict(Unit.stored.filter(pk__in=among(pks)).values_list("pk", "description"))
        back = [pk for pk in pks if stored.get(pk, {}).get("containers") != by_pk[pk].description["containers"]]
        namings = [line[0] for line in namings_to_come(back, by_pk).values()]
        numbering = Numbering(namings)
        for box in boxes.values():
            numbering.add(box.former)
        removed = Change.objects.filter(change_set=change_set, kind=CHOICE, action=Change.Action.DELETE)
        chosen = {(one.before["unit_id"], one.before["name"]): one.before["box"] for one in removed}
        for unit in namings:
            meant = {
                name.key: chosen.get((unit.pk, name.key)) or numbering.by_number(unit, name) for name in unit.names
            }
            names = {key: boxes[box].present_name for key, box in meant.items() if box and box in boxes}
            description = by_pk[unit.pk].description
            by_pk[unit.pk].description = description | {"containers": renamed(description["containers"], names)}


def with_present_names(log: Log, choices: Mapping[int, State]) -> dict[int, State]:
    """For the states of `ChosenBox` that come back with these units."""
    returns = _returns(log, {choice["unit_id"] for choice in choices.values()})
    boxes_of_unit = {unit: one.boxes for one in returns for unit in one.units}
    states = dict(choices)
    for pk, choice in choices.items():
        if box := boxes_of_unit.get(choice["unit_id"], {}).get(choice["box"]):
            states[pk] = choice | {"name": box.present_name.key}
    return states


def _returns(log: Log, units: Collection[int]) -> list[_Return]:
    if not units or log.change_set.action == RENUMBERED:
        return []
    renumberings = Change.objects.filter(kind=BOXES.name, action=Change.Action.UPDATE, change_set__action=RENUMBERED)
    if not (changes := list(renumberings.order_by("-pk"))):
        return []
    leaving = defaultdict(list)
    if log.change_set.undoes_id:
        leaving[log.change_set.undoes_id] = list(units)
    else:
        deletions = Change.objects.filter(kind=UNIT, object_id__in=among(units), action=Change.Action.DELETE)
        for unit, change_set in deletions.values_list("object_id").annotate(last=Max("change_set")).order_by():
            leaving[change_set].append(unit)
    found = {since: _renumbered([one for one in changes if one.change_set_id > since]) for since in leaving}
    return [_Return(since, leaving[since], boxes) for since, boxes in found.items() if boxes]


def _renumbered(latest_first: Sequence[Change]) -> dict[int, _Renumbered]:
    pks = {change.object_id for change in latest_first}
    gone = BOXES.gone({change.owner or 0 for change in latest_first}) if pks else []
    present = {box.pk: box for box in (*gone, *BOXES.rows(pks)) if box.pk in pks}
    former = {pk: copy(box) for pk, box in present.items()}
    for change in latest_first:
        if box := former.get(change.object_id):
            box.kind, box.number = change.before.get("kind", box.kind), change.before.get("number", box.number)
    names = {pk: name_of(box) for pk, box in present.items()}
    return {pk: _Renumbered(former[pk], name) for pk, name in names.items() if name != name_of(former[pk])}
