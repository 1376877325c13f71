"""What a reviewer is shown of a proposal: its differences, and all that speaks against accepting it unseen."""

from collections.abc import Sequence
from copy import copy
from dataclasses import dataclass, field

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from authority.models.record import HISTORY_KIND as RECORD
from authority.review.records import ProposedRecord, proposed_records
from authority.review.relations import ProposedRelation, proposed_relations
from authority.sharing.access import known_among
from authority.store.uses import public_among
from authority.tracked.relations import RELATIONS
from cataloguing.description.cleaning import compute_closure_ends
from cataloguing.description.levels import Audience
from cataloguing.description.links import linked_records
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.operations.follow_closures import closes_until_after_death, would_count_from_another_creator
from cataloguing.review.own_version import ACCEPTED, OwnVersion
from cataloguing.review.proposed import ProposedUnit, proposed_units
from cataloguing.stacks.whereabouts import doubt_of_proposed_boxes
from cataloguing.store.inherited import Inheritance, inheritances_of, own_values_of
from cataloguing.visibility.closure import NEVER, today
from core.accounts.rights import By
from core.elements.declaration import INTERNAL
from core.errors import Refused
from core.history.comparison import Difference, compare, marked
from core.history.kinds import State, elsewhere_shown, kind_named
from core.models import Proposal
from core.review.reading import as_read, changed_since, readable_proposals

Proposed = ProposedUnit | ProposedRecord | ProposedRelation
_NOT_COMPARED = ("position", "identifier", "created", "audience", "institution_id", "origin", "keeper", "is_internal")


@dataclass
class Review:
    proposal: Proposal
    proposed: Proposed | None
    """None if its object is gone."""
    cautions: list[str] = field(default_factory=list)
    """Whoever has read them may accept it all the same."""
    obstacle: str = ""
    stays_internal: bool = False
    """Its unit is internal, or lies in one that is, and accepting it does not change that."""

    @property
    def records(self) -> set[int]:
        """Those that accepting it may bring before the public."""
        if isinstance(self.proposed, ProposedUnit):
            return set(linked_records([self.proposed.draft.description]))
        return {self.proposal.object_id} if self.proposal.kind == RECORD else set()

    @property
    def url(self) -> str:
        return kind_named(self.proposal.kind).url(self.proposal.object_id) if self.proposed else ""


def listed_proposals(by: By) -> QuerySet[Proposal]:
    """A new object that has been deleted again needs no decision."""
    shown = Q(is_new=False)
    for kind in (UNIT, RECORD, RELATIONS.name):
        shown |= Q(Exists(kind_named(kind).model._base_manager.filter(pk=OuterRef("object_id"))), kind=kind)
    return readable_proposals(by).filter(shown).select_related("author").order_by(F("scope").asc(nulls_last=True), "pk")


def reviews_of(proposals: Sequence[Proposal], *, together: bool = False) -> list[Review]:
    """What accepting would do: of each by itself, or of all `together`. The drafts are ready to be saved."""
    units = proposed_units(one for one in proposals if one.kind == UNIT)
    others: list[Proposed] = [
        *proposed_records(one for one in proposals if one.kind == RECORD),
        *proposed_relations(one for one in proposals if one.kind == RELATIONS.name),
    ]
    found = {one.proposal.pk: one for one in (*units, *others)}
    reviews = {proposal.pk: _review(proposal, found.get(proposal.pk)) for proposal in proposals}
    for one in units:
        _complete(one)
    for group in [units] if together else ([one] for one in units):
        _check_places(group, reviews)
    return list(reviews.values())


def _review(proposal: Proposal, proposed: Proposed | None) -> Review:
    if proposed is None:
        return Review(proposal, None, obstacle=_("What it is about has been deleted, merged or handed over since."))
    review = Review(proposal, proposed)
    if keys := changed_since(proposed.accepted, proposal):
        labels = ", ".join(dict.fromkeys(map(kind_named(proposal.kind).key_label, keys)))
        review.cautions.append(_("Accepting replaces what others have changed since: %(labels)s.") % {"labels": labels})
    if isinstance(proposed, ProposedUnit) and proposed.lost_records:
        review.cautions.append(_("It linked to an authority record that has been deleted. That link is left out."))
    if isinstance(proposed, ProposedUnit) and (doubt := doubt_of_proposed_boxes(proposal, proposed.unit)):
        review.cautions.append(doubt)
    if isinstance(proposed, ProposedRecord) and _may_end_a_closure(proposed):
        review.cautions.append(_("A closure period counts from this person's death."))
    return review


def _may_end_a_closure(one: ProposedRecord) -> bool:
    is_redated = one.shown().combined.get("existence") != one.record.combined.get("existence")
    return is_redated and closes_until_after_death([one.record.pk])


def _complete(one: ProposedUnit) -> None:
    if one.proposal.is_new:
        one.draft.audience = Audience.EXTERNAL.value
    if one.proposal.after.keys() & {"closure", "dates", "actors"}:
        compute_closure_ends(one.draft)


def _check_places(units: Sequence[ProposedUnit], reviews: dict[int, Review]) -> None:
    """Where they do not fit together, each is judged by itself."""
    try:
        inheritances = inheritances_of({one.unit.pk: own_values_of(one.draft) for one in units})
    except Refused as refusal:
        for one in units:
            if len(units) == 1:
                # The refusal may name the new parent.
                reviews[one.proposal.pk].obstacle = _handed_over() if _leaves_its_holder(one) else str(refusal)
            else:
                _check_places([one], reviews)
        return
    for one in units:
        review, new = reviews[one.proposal.pk], inheritances[one.unit.pk]
        review.cautions += _for_the_public(one, new)
        review.stays_internal = one.unit.hidden_until == new.hidden_until == NEVER
        if new.institution_id != one.unit.institution_id:
            review.cautions.append(_handed_over())


def _leaves_its_holder(one: ProposedUnit) -> bool:
    return Unit.stored.filter(pk=one.draft.parent_id or 0).exclude(institution=one.unit.institution_id).exists()


def _handed_over() -> str:
    return _("The place to which it is to move belongs to another institution.")


def _for_the_public(one: ProposedUnit, new: Inheritance) -> list[str]:
    old, day, cautions = one.unit, today(), []
    if old.hidden_until < day <= new.hidden_until:
        cautions.append(_("It would no longer be public. If it is to lie in a new unit, accept that first."))
    if old.hidden_until > max(new.hidden_until, day - 1) and not one.proposal.is_new:
        cautions.append(_("It is hidden now, and would become public sooner."))
    if old.closed_until > max(new.closed_until, day - 1):
        cautions.append(_("Its closure period would end sooner, also for its scans."))
    if one.draft.parent_id != old.parent_id and would_count_from_another_creator(old, one.draft.parent_id):
        cautions.append(_("A closure period in it would count from the death of another creator, and may be over."))
    return cautions


def differences(review: Review, by: By) -> list[Difference]:
    """Between the accepted state and the proposed one. Of what is new or is to go, all that there is."""
    proposal, accepted = review.proposal, review.proposed.accepted if review.proposed else review.proposal.before
    if proposal.is_removal:
        return compared(by, proposal, accepted, {})
    if proposal.is_new:
        values = accepted | proposal.after
        return compared(by, proposal, {}, {key: value for key, value in values.items() if value is not False})
    found = compared(by, proposal, {key: accepted.get(key) for key in proposal.after}, proposal.after)
    if isinstance(review.proposed, ProposedUnit):
        found = [*_built_title(review.proposed), *found, *_place(review.proposed)]
    return found


def names_going_public(review: Review, by: By) -> list[Heading]:
    """Nobody has had to review these, since nothing public has linked to them so far."""
    # A new unit may only be waiting for its new parent, and be accepted together with that.
    if not isinstance(review.proposed, ProposedUnit) or (review.stays_internal and not review.proposal.is_new):
        return []
    said = review.proposed.draft.description
    linked = set(linked_records([{name: [one for one in said[name] if not one.get(INTERNAL)] for name in said}]))
    headings = headings_of(known_among(by, linked - public_among(linked)))
    return [heading for heading in headings.values() if heading.is_publishable]


def compared(by: By, proposal: Proposal, before: State, after: State) -> list[Difference]:
    """Two states of a proposal's object, as far as this account may read them and needs to."""
    read = (as_read(by, proposal, _worth_comparing(state)) for state in (before, after))
    return [one for one in compare(kind_named(proposal.kind), *read) if one.before or one.after]


def _worth_comparing(state: State) -> State:
    """The GND's variant names are nobody's work here, and can be hundreds."""
    shown = {key: value for key, value in state.items() if value is not None and key not in _NOT_COMPARED}
    if "from_gnd" in shown:
        shown["from_gnd"] = {name: found for name, found in shown["from_gnd"].items() if name != "variant_names"}
    return shown


def _built_title(one: ProposedUnit) -> list[Difference]:
    if "title" in one.proposal.after:
        return []
    return compare(kind_named(UNIT), *({"title": d.description.get("title")} for d in (one.unit, one.draft)))


def _place(one: ProposedUnit) -> list[Difference]:
    if not one.proposal.is_move:
        return []
    own = OwnVersion(one.proposal.author)
    pairs = ((ACCEPTED, one.unit), (own, one.put_into(copy(one.unit))))
    neighbours = (version.first_of(version.before(unit, most=1)) for version, unit in pairs)
    return [Difference(_("Stands behind"), *marked(*(_neighbour(unit, one.proposal) for unit in neighbours)))]


def _neighbour(unit: Unit | None, proposal: Proposal) -> str:
    """Many letters have the same title."""
    if unit is None:
        return _("(at the beginning)")
    if unit.institution_id != proposal.owner:
        return elsewhere_shown()
    return " · ".join(filter(None, [unit.shelfmark, unit.title, unit.date_text])) or str(unit)
