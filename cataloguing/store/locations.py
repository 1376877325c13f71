"""Turns a `location` that was written into what is stored, which `cataloguing.stacks.locations` reads back as that."""

from collections.abc import Mapping, Sequence
from itertools import dropwhile

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.contents import WITH_PLACES, shelvings_along, shelvings_at
from cataloguing.stacks.locations import APART, STAYS, as_read, bears, followed, marked, unmarked
from cataloguing.stacks.numbering import Numbering, name_of, namings_to_come
from cataloguing.tree.walking import pks_on
from core.db.bulk import among
from core.elements.declaration import Statement
from core.history.recording import Log
from core.history.trash import RESTORED


def keep_locations(log: Log, own: OwnVersion, drafts: Mapping[int, UnitDraft], stored: Mapping[int, Unit]) -> None:
    """Saving what was read changes nothing. What comes from the history is stored as it was."""
    located = [draft for draft in drafts.values() if "location" in draft.description]
    if not located or log.change_set.undoes_id or log.change_set.action == RESTORED:
        return
    seen = {draft.pk: stored[draft.pk].description for draft in located if draft.pk in stored}
    proposed = own.proposed(draft.pk for draft in located if draft.awaits_review)
    seen |= {pk: one.draft.description for pk, one in proposed.items()}
    written = [d for d in located if d.follows_box or d.description["location"] != seen.get(d.pk, {}).get("location")]
    if not written:
        return
    present = shelvings_at({draft.pk: stored[draft.pk].path for draft in written if draft.pk in stored})
    coming = _coming_boxes(written, drafts)
    for draft in written:
        typed, former = draft.description["location"], seen.get(draft.pk, {}).get("location", [])
        was_read = as_read(former, [shelving.box for shelving in present.get(draft.pk, ())])
        only_drops_marks = not draft.follows_box and typed == list(map(unmarked, former))
        if typed == was_read == as_read(former, coming[draft.pk]) and not only_drops_marks:
            draft.description["location"] = former
        else:
            draft.description["location"] = [_to_store(one, former, coming[draft.pk]) for one in typed]


def _to_store(typed: Statement, former: Sequence[Statement], boxes: Sequence[Box]) -> Statement:
    if bears(typed, STAYS, APART):
        return typed
    typed = unmarked(typed)
    if apart := next((one for one in former if bears(one, APART) and unmarked(one) == typed), None):
        return apart
    return typed if followed(typed, boxes) == [typed] else marked(typed, STAYS)


def _coming_boxes(written: Sequence[UnitDraft], drafts: Mapping[int, UnitDraft]) -> dict[int, list[Box]]:
    """Those of the present boxes in which each unit will lie once all the drafts are saved."""
    lines = namings_to_come([draft.pk for draft in written], _with_those_between(written, drafts))
    # The keys before those of the drafts are the stored units above them.
    inherited = shelvings_along({pk: line[0].line[: -len(line)] for pk, line in lines.items()})
    boxes = {pk: [one.box for one in inherited[pk]] for pk in lines}
    namings = {}
    for pk, line in lines.items():
        stated = [naming for naming in line if naming.names]
        is_in_a_box = any(name_of(box).is_box for box in boxes[pk])
        if counting := [naming for naming in stated if naming.names_a_box] or ([] if is_in_a_box else stated):
            namings[pk] = counting[0]
    numbering = Numbering(list(namings.values()))
    meant = {pk: [numbering.box_for(naming, name) or 0 for name in naming.names] for pk, naming in namings.items()}
    found = Box.objects.select_related(WITH_PLACES).in_bulk({box for pks in meant.values() for box in pks if box})
    return boxes | {pk: [found[box] for box in pks if box] for pk, pks in meant.items()}


def _with_those_between(written: Sequence[UnitDraft], drafts: Mapping[int, UnitDraft]) -> Mapping[int, UnitDraft]:
    """The units between a written one and a draft further up go where that one goes, so they count as drafts too."""
    if len(drafts) == 1:
        return drafts
    paths = Unit.stored.filter(pk__in=among({draft.parent_id or 0 for draft in written})).values_list("path", flat=True)
    below = {pk for path in paths for pk in dropwhile(lambda above: above not in drafts, pks_on(path))}
    return {**{unit.pk: unit.draft() for unit in Unit.stored.filter(pk__in=among(below - drafts.keys()))}, **drafts}
