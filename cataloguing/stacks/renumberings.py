"""What comes back from the history names its boxes by the numbers of that time. This gives it today's."""

from collections.abc import Collection, Mapping, Sequence
from copy import copy
from typing import NamedTuple

from django.db.models import Q, QuerySet
from django.utils.translation import gettext_noop

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box
from cataloguing.stacks.box_names import BoxName, names_in, renamed
from cataloguing.stacks.numbering import Naming, Numbering, name_of
from cataloguing.stacks.past import Past, by_change_set_left
from cataloguing.tracked.boxes import BOXES
from core.db.bulk import among
from core.history.kinds import State
from core.history.recording import Log
from core.models import Change

RENUMBERED = gettext_noop("Box renumbered")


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
        past = Past(change_set, back)
        namings = [past.naming(pk)._replace(names=names_in(by_pk[pk].description)) for pk in back]
        for pk, meant in boxes_meant(past, namings).items():
            names = {key: name_of(box) for key, box in meant.items() if box.pk in boxes}
            description = by_pk[pk].description
            by_pk[pk].description = description | {"containers": renamed(description["containers"], names)}


def boxes_meant(past: Past, namings: Sequence[Naming]) -> dict[int, dict[str, Box]]:
    """For each unit, by the keys of its names of that time, the boxes as they are today or last were."""
    chosen, numbering = past.choices([unit.pk for unit in namings]), Numbering([])
    tops = {pk for unit in namings for pk in unit.line}
    present = Box.objects.filter(Q(collection__in=among(tops)) | Q(pk__in=among(set(chosen.values()))))
    boxes = {box.pk: box for box in (*BOXES.gone({unit.institution_id for unit in namings}), *present)}
    renumbered = _renumbered(list(_renumberings().filter(change_set__gte=past.change_set)))
    for box in (box for pk, box in boxes.items() if pk not in renumbered):
        numbering.add(box)
    for pk in sorted(renumbered, reverse=True):  # of two that once had a number, the older had it first
        numbering.add(renumbered[pk].former)
    meant: dict[int, dict[str, Box]] = {unit.pk: {} for unit in namings}
    for unit in namings:
        for name in unit.names:
            if found := boxes.get(chosen.get((unit.pk, name.key)) or numbering.by_number(unit, name) or 0):
                meant[unit.pk][name.key] = found
    return meant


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
    if not (changes := list(_renumberings())):
        return []
    leaving = by_change_set_left(log, units)
    found = {since: _renumbered([one for one in changes if one.change_set_id > since]) for since in leaving}
    return [_Return(since, leaving[since], boxes) for since, boxes in found.items() if boxes]


def _renumberings() -> QuerySet[Change]:
    changes = Change.objects.filter(kind=BOXES.name, action=Change.Action.UPDATE, change_set__action=RENUMBERED)
    return changes.order_by("-pk")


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
