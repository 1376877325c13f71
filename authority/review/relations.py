"""Proposals for relations. A new one is stored as internal, and a change or a removal waits."""

from collections.abc import Iterable
from typing import NamedTuple

from authority.description.headings import headings_of, survivors_of
from authority.models import Relation
from authority.relations.roles import Related, relations_of
from authority.sharing.access import relations_for
from authority.sharing.rights import may_publish
from authority.sharing.saving import acting_for
from authority.tracked.relations import ENDS, RELATIONS, reaches_the_public
from core.accounts.rights import By
from core.history.kinds import State
from core.history.many_rows import Home
from core.history.recording import Log
from core.models import Proposal
from core.review.proposing import Wish, note_work, propose, propose_publishing
from core.review.reading import own_proposals, with_proposed
from core.tracked.proposals import PROPOSALS


class ProposedRelation(NamedTuple):
    proposal: Proposal
    relation: Relation
    """As it is accepted."""
    draft: Relation
    """As it would be, unless it is to be removed."""

    @property
    def accepted(self) -> State:
        return RELATIONS.state_of(self.relation)


def proposed_relations(proposals: Iterable[Proposal]) -> list[ProposedRelation]:
    """Leaves out those whose relation is gone, or that were to lead to a record which has been deleted."""
    proposals = list(proposals)
    relations = {row.pk: row for row in RELATIONS.rows([proposal.object_id for proposal in proposals])}
    found = []
    for proposal in (proposal for proposal in proposals if proposal.object_id in relations):
        proposal.before, proposal.after = _after_merges(proposal.before), _after_merges(proposal.after)
        relation = relations[proposal.object_id]
        draft = RELATIONS.row_of(relation.pk, with_proposed(RELATIONS.state_of(relation), proposal))
        if len(headings_of(_ends(draft))) == len(_ends(draft)):
            found.append(ProposedRelation(proposal, relation, draft))
    return found


def own_versions(by: By, relations: Iterable[Relation]) -> list[Relation]:
    """As this account has proposed them, and without those that it wants removed."""
    relations = list(relations)
    proposed = _own_proposed(by, [relation.pk for relation in relations])
    staying = (row for row in relations if row.pk not in proposed or not proposed[row.pk].proposal.is_removal)
    return [proposed[row.pk].draft if row.pk in proposed else row for row in staying]


def own_relations_of(pk: int, by: By, *, only: int | None = None) -> list[Related]:
    among = relations_for(by) if only is None else relations_for(by).filter(pk=only)
    return relations_of(pk, among, lambda relations: own_versions(by, relations))


def needs_review(by: By, *relations: Relation | None) -> bool:
    """`relations` are the versions of one relation, before and after a change."""
    if may_publish(by):
        return False
    known = [relation for relation in relations if relation]
    begun = own_proposals(by, RELATIONS.name, [relation.pk for relation in known if relation.pk])
    return bool(begun or any(map(reaches_the_public, known)))


def propose_relation(log: Log, seen: Relation | None, wanted: Relation | None) -> None:
    """`seen` is the author's own version, or None for a new relation. Without `wanted`, it is to be removed."""
    relation = wanted or seen
    assert relation
    home = Home(None, acting_for(log, relation.source))
    if seen is None:
        relation.is_internal, relation.keeper = True, home.owner
        RELATIONS.save(log, relation)
        propose_publishing(log, RELATIONS.name, {relation.pk: (str(relation), home)})
        return
    earlier = {pk: one.proposal for pk, one in _own_proposed(log.by, [seen.pk]).items()}
    if seen.pk in earlier and earlier[seen.pk].is_new:
        _change_own_new_relation(log, earlier[seen.pk], wanted)
        return
    accepted, state = RELATIONS.load([seen.pk])[seen.pk], RELATIONS.state_of(wanted) if wanted else None
    wish = Wish(seen.pk, str(relation), home, accepted, RELATIONS.state_of(seen), state)
    propose(log, RELATIONS.name, [wish], earlier)


def _change_own_new_relation(log: Log, proposal: Proposal, wanted: Relation | None) -> None:
    if wanted:
        RELATIONS.save(log, wanted)
        note_work(log, [(proposal, str(wanted))])
    else:
        PROPOSALS.remove(log, [proposal.pk])
        RELATIONS.remove(log, [proposal.object_id])


def _own_proposed(by: By, pks: list[int]) -> dict[int, ProposedRelation]:
    proposals = () if may_publish(by) else own_proposals(by, RELATIONS.name, pks).values()
    return {one.relation.pk: one for one in proposed_relations(proposals)}


def _ends(relation: Relation) -> set[int]:
    return {pk for pk in (relation.source_id, relation.target_id) if pk}


def _after_merges(values: State) -> State:
    survivors = survivors_of(values[end] for end in ENDS if values.get(end))
    return values | {end: survivors[values[end]] for end in ENDS if values.get(end) in survivors}
