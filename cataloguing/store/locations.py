"""Turns a `location` that was written into what is stored, which `cataloguing.stacks.locations` reads back as that."""

from collections.abc import Mapping, Sequence
from itertools import dropwhile

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.stacks import Box
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.box_names import names_in
from cataloguing.stacks.contents import WITH_PLACES, shelvings_at
from cataloguing.stacks.locations import APART, STAYS, as_read, bears, followed, marked, unmarked
from cataloguing.stacks.numbering import Naming, Numbering, name_of
from cataloguing.store.inherited import DEEPEST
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
    lines = _lines_of(written, drafts)
    parents = Unit.stored.filter(pk__in=among({line[0].parent_id or 0 for line in lines.values()}))
    above = {pk: (path, owner) for pk, path, owner in parents.values_list("pk", "path", "institution")}
    inherited = shelvings_at({pk: path for pk, (path, _owner) in above.items()})
    boxes = {pk: [one.box for one in inherited.get(line[0].parent_id or 0, ())] for pk, line in lines.items()}
    namings = {}
    for pk, line in lines.items():
        path, owner = above.get(line[0].parent_id or 0, ("", line[0].institution_id or 0))
        keys = [*pks_on(path), *(draft.pk for draft in line)]
        stated = [Naming(d.pk, keys, owner, names) for d in reversed(line) if (names := names_in(d.description))]
        is_in_a_box = any(name_of(box).is_box for box in boxes[pk])
        if counting := [naming for naming in stated if naming.names_a_box] or ([] if is_in_a_box else stated):
            namings[pk] = counting[0]
    numbering = Numbering(list(namings.values()))
    meant = {pk: [numbering.box_for(naming, name) or 0 for name in naming.names] for pk, naming in namings.items()}
    found = Box.objects.select_related(WITH_PLACES).in_bulk({box for pks in meant.values() for box in pks if box})
    return boxes | {pk: [found[box] for box in pks if box] for pk, pks in meant.items()}


def _lines_of(written: Sequence[UnitDraft], drafts: Mapping[int, UnitDraft]) -> dict[int, list[UnitDraft]]:
    """The units between one of them and a draft further up count as drafts, since they go where that one goes."""
    paths = Unit.stored.filter(pk__in=among({draft.parent_id or 0 for draft in written})).values_list("path", flat=True)
    lines = map(pks_on, paths if len(drafts) > 1 else ())
    between = {pk for line in lines for pk in dropwhile(lambda above: above not in drafts, line)} - drafts.keys()
    known = {unit.pk: unit.draft() for unit in Unit.stored.filter(pk__in=among(between))} if between else {}
    known |= drafts
    return {draft.pk: line_among(draft, known) for draft in written}


def line_among(draft: UnitDraft, drafts: Mapping[int, UnitDraft]) -> list[UnitDraft]:
    """From the top down: the drafts that it lies in, and itself. A circle is refused later."""
    line = [draft]
    while (parent := drafts.get(line[-1].parent_id or 0)) and len(line) <= DEEPEST:
        line.append(parent)
    return line[::-1]
