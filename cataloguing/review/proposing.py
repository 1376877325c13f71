"""Turns into proposals what an account that may not publish changes in units that are public, or will be."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from cataloguing.description.levels import RANK, Audience
from cataloguing.models import Unit, UnitDraft
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.review.own_version import OwnVersion
from cataloguing.review.proposed import PLACE, ProposedUnit
from cataloguing.store import checks, rows
from cataloguing.store.events import UnitsChanged
from cataloguing.store.inherited import (
    Inheritance,
    OwnValues,
    check_level,
    inheritance_of,
    inheritances_of,
    own_values_of,
)
from cataloguing.titles.building import update_built_titles
from cataloguing.titles.mark import has_built_title, with_built_title
from cataloguing.visibility.closure import NEVER
from core.accounts.rights import Right
from core.elements.declaration import first_text
from core.history.kinds import State
from core.history.many_rows import Home
from core.history.recording import Log
from core.review.proposing import Wish, note_publishing, note_work, propose, propose_publishing


def without_proposed(
    log: Log, own: OwnVersion, drafts: Mapping[int, UnitDraft], stored: Mapping[int, Unit]
) -> dict[int, UnitDraft]:
    """Gives the drafts that can be written at once. `stored` are the units as they are accepted."""
    earlier = own.proposed(stored)
    seen = {pk: unit.draft() for pk, unit in stored.items()}
    seen |= {pk: one.draft for pk, one in earlier.items() if drafts[pk].awaits_review}
    reviewed = {pk for pk, unit in stored.items() if _needs_review(own, unit, earlier.get(pk))}
    changed = [drafts[pk] for pk in drafts if pk in reviewed and drafts[pk] != seen[pk]]
    checks.follow_merges(changed)
    update_built_titles(changed, seen)
    changed = [draft for draft in changed if draft != seen[draft.pk]]
    inheritances = _checked_tree(own, drafts, seen)
    _check_rights(log, changed, seen, stored, inheritances)
    wishes = [_wish(stored[draft.pk], seen[draft.pk], draft) for draft in changed]
    direct = {pk: draft for pk, draft in drafts.items() if pk not in reviewed}
    for draft in _fitted_to_accepted_levels(own, direct):
        home = Home(inheritances[draft.pk].collection_id, inheritances[draft.pk].institution_id)
        fitted = rows.state_of(direct[draft.pk])
        wishes.append(Wish(draft.pk, own_values_of(draft).title, home, fitted, fitted, rows.state_of(draft)))
    propose(log, HISTORY_KIND, wishes, {pk: one.proposal for pk, one in earlier.items()}, PLACE)
    edited = [pk for pk in earlier if pk not in reviewed and drafts[pk].description != seen[pk].description]
    note_work(log, [(earlier[pk].proposal, own_values_of(drafts[pk]).title) for pk in edited])
    return direct


def propose_new_units(log: Log, drafts: Sequence[UnitDraft], parent: Unit) -> None:
    propose_publishing(log, HISTORY_KIND, {draft.pk: (own_values_of(draft).title, _home(parent)) for draft in drafts})


def follow_publishing(event: UnitsChanged) -> None:
    published = [new.pk for new, old in event.edits() if new.audience == Audience.EXTERNAL != old.audience]
    note_publishing(HISTORY_KIND, published)


def _needs_review(own: OwnVersion, unit: Unit, earlier: ProposedUnit | None) -> bool:
    """A closure may end without anyone's decision. What was begun as a proposal stays one."""
    is_begun = bool(earlier and earlier.proposal.after)
    return unit.institution_id in own.reviewed_at and (unit.hidden_until < NEVER or is_begun)


def _wish(unit: Unit, seen: UnitDraft, draft: UnitDraft) -> Wish:
    accepted = rows.state_of(unit.draft())
    states = (_with_title_as_built(rows.state_of(one), accepted) for one in (seen, draft))
    return Wish(unit.pk, own_values_of(draft).title, _home(unit), accepted, *states)


def _with_title_as_built(state: State, accepted: State) -> State:
    """A built title is not proposed. It follows from the rest, whenever that is read or accepted."""
    are_built = has_built_title(state) and has_built_title(accepted)
    return with_built_title(state, first_text(accepted, "title")) if are_built else state


def _home(unit: Unit) -> Home:
    return Home(unit.collection_id, unit.institution_id)


def _checked_tree(
    own: OwnVersion, drafts: Mapping[int, UnitDraft], seen: Mapping[int, UnitDraft]
) -> dict[int, Inheritance]:
    """Keeps the rules of the tree in the author's own version. Gives where the new and reshaped units stand in it."""
    values = {pk: own_values_of(draft) for pk, draft in drafts.items()}
    reshaped = {pk: new for pk, new in values.items() if pk not in seen or new[:-1] != own_values_of(seen[pk])[:-1]}
    if relevelled := {pk for pk in reshaped if pk in seen and values[pk].level != seen[pk].level}:
        for child in own.load(own.children_of_all(relevelled) - reshaped.keys()).values():
            check_level(own_values_of(child.draft()), values[child.parent_id or 0].level)
    return inheritances_of(reshaped, lambda above: [values.get(one.pk, one) for one in _as_proposed(own, above)])


def _check_rights(
    log: Log,
    drafts: list[UnitDraft],
    seen: Mapping[int, UnitDraft],
    stored: Mapping[int, Unit],
    inheritances: Mapping[int, Inheritance],
) -> None:
    """Publishing and withdrawing cannot even be proposed."""
    old = {draft.pk: inheritance_of(stored[draft.pk]) for draft in drafts}
    moves = [(old[pk], inheritances[pk]) for pk in old if pk in inheritances]
    log.require(Right.DESCRIBE, (new.institution_id for _old, new in moves))
    log.require(Right.PUBLISH, checks.changes_what_is_public(moves, [(seen[d.pk], d, old[d.pk]) for d in drafts]))


def _fitted_to_accepted_levels(own: OwnVersion, direct: dict[int, UnitDraft]) -> list[UnitDraft]:
    """Lowers those that fit only under their parent's proposed level, and gives them as they were meant."""
    parents = own.proposed({draft.parent_id for draft in direct.values() if draft.parent_id})
    meant = []
    for draft in list(direct.values()):
        if (parent := parents.get(draft.parent_id or 0)) and RANK[draft.level] < RANK[parent.unit.level]:
            direct[draft.pk] = replace(draft, level=parent.unit.level)
            meant.append(draft)
    return meant


def _as_proposed(own: OwnVersion, accepted: list[OwnValues]) -> list[OwnValues]:
    """New units count as published, so that public ones can be put into them."""
    drafts = {
        pk: replace(one.draft, audience=Audience.EXTERNAL) if one.proposal.is_new else one.draft
        for pk, one in own.proposed(values.pk for values in accepted).items()
    }
    return [own_values_of(drafts[values.pk]) if values.pk in drafts else values for values in accepted]
