"""Accepts, returns and discards proposals."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from typing import NamedTuple

from django.db.models import Max, Q
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Relation
from authority.models.record import HISTORY_KIND as RECORD
from authority.operations.accept_proposals import accept_records, accept_relations
from authority.review.records import ProposedRecord
from authority.review.relations import ProposedRelation
from authority.sharing.rights import publishing_right
from authority.store.uses import public_among
from authority.tracked.relations import RELATIONS
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.review.comparing import Review, reviews_of
from cataloguing.review.proposed import ProposedUnit
from cataloguing.store.turns import hold_units, save_in_turns
from core.accounts.rights import By, Right, account_of
from core.db.bulk import among
from core.errors import Conflict, Forbidden, Refused
from core.history.recording import Log, changing
from core.history.staging import changing_in_turns
from core.models import Change, Proposal
from core.progress import Progress, no_progress
from core.review.reading import is_author, may_review, readable_proposals
from core.text.folding import clean_line
from core.tracked.proposals import PROPOSALS

LONGEST_COMMENT = 2000


class Acceptance(NamedTuple):
    accepted: int
    left: list[tuple[Proposal, str]]
    """Those that need a look of their own, each with the reason."""


def latest_change() -> int:
    """A page notes it, so that nothing is accepted that has changed after the reviewer read it."""
    return Change.objects.aggregate(latest=Max("pk"))["latest"] or 0


def accept_proposals(
    pks: Collection[int], *, by: By, seen: int | None = None, overrule: bool = False, progress: Progress = no_progress
) -> Acceptance:
    """Those with a caution are left, unless the reviewer has read it and says to `overrule`.

    `seen` is the `latest_change` when they were shown.
    """
    right, institution_id, subject = _frame(_to_review(pks, by), by)
    with changing_in_turns(by, gettext_noop("Proposal accepted"), right, institution_id, subject, progress) as log:
        log.hold(PROPOSALS.name, pks)
        hold_units(log, [one.object_id for one in _to_review(pks, by) if one.kind == UNIT])
        with log.aside():
            reviews, left = _acceptable(_to_review(pks, by), by, seen, overrule=overrule)
        if not reviews:
            raise Conflict(_("Nothing was accepted."), [f"{one}: {reason}" for one, reason in left[:5]])
        _write(log, reviews)
    return Acceptance(len(reviews), left)


@contextmanager
def accepting_corrected(proposal: Proposal, *, by: By, seen: int) -> Iterator[None]:
    """The corrections that are saved inside belong to the same change set. Their form has shown the cautions."""
    with changing(by, gettext_noop("Proposal corrected and accepted"), *_frame([proposal], by)):
        accept_proposals([proposal.pk], by=by, seen=seen, overrule=True)
        yield


def return_proposals(pks: Collection[int], comment: str, *, by: By) -> int:
    """Their authors keep their versions, and find the comment on their start pages."""
    if not 0 < len(comment := clean_line(comment)) <= LONGEST_COMMENT:
        raise Refused(_("Say in at most %(count)s characters what is to be changed.") % {"count": LONGEST_COMMENT})
    with changing(by, gettext_noop("Proposal returned"), *_frame(_to_review(pks, by), by)) as log:
        proposals = _to_review(pks, by)
        for proposal in proposals:
            proposal.returned_by, proposal.comment = by.display_name or _("Command line"), comment
        PROPOSALS.save(log, *proposals)
    return len(proposals)


def discard_proposals(pks: Collection[int], *, by: By) -> int:
    """By their author or a reviewer. What is new stays, as internal."""
    proposals = _present(pks, by)
    right, institution_id, subject = _frame(proposals, by)
    if all(is_author(by, one) for one in proposals):
        right = Right.DESCRIBE if any(one.kind == UNIT for one in proposals) else Right.ADD_NAMES
    with changing(by, gettext_noop("Proposal discarded"), right, institution_id, subject) as log:
        PROPOSALS.remove(log, [one.pk for one in _present(pks, by)])
    return len(proposals)


def _present(pks: Collection[int], by: By) -> list[Proposal]:
    if not pks:
        raise Refused(_("No proposal is selected."))
    if proposals := list(readable_proposals(by).filter(pk__in=among(pks)).select_related("author").order_by("pk")):
        return proposals
    raise Refused(_("This proposal has been decided or withdrawn in the meantime."))


def _to_review(pks: Collection[int], by: By) -> list[Proposal]:
    proposals = _present(pks, by)
    if not all(may_review(by, proposal) for proposal in proposals):
        raise Forbidden(_("Only someone who may publish can decide on a proposal."))
    return proposals


def _frame(proposals: Sequence[Proposal], by: By) -> tuple[Right, int | None, str]:
    """A decision's right, institution and subject. Authority editors decide on records by their own right."""
    owners, first = {proposal.owner for proposal in proposals}, proposals[0]
    rights = {publishing_right(by, owner) for owner in owners}
    right = Right.MANAGE_RECORDS if Right.MANAGE_RECORDS in rights else Right.PUBLISH
    more = f" (+{len(proposals) - 1})" if proposals[1:] else ""
    return right, first.owner if len(owners) == 1 else None, f"{first.label[:140]} ({first.author.display_name}){more}"


def _acceptable(
    proposals: list[Proposal], by: By, seen: int | None, *, overrule: bool
) -> tuple[list[Review], list[tuple[Proposal, str]]]:
    """Leaving one out may change what another would do, so the rest is judged again."""
    reasons = dict.fromkeys(_changed_after(seen, proposals), _("It has changed since you saw it. Look at it again."))
    firsts = {(one.kind, one.object_id): one for one in reversed(proposals)}
    for one in (one for one in proposals if firsts[one.kind, one.object_id] is not one):
        reasons[one.pk] = _("Someone else has made a proposal for it too. Decide on one after the other.")
    # A bulk change or new shelfmarks submit a proposal again, though its author may not have read the comment.
    for one in (one for one in proposals if proposals[1:] and one.comment and not one.is_reordering):
        reasons[one.pk] = _("It has been returned before. Accept it by itself.")
    unseen = _names_changed_after(seen, by)
    while True:
        reviews = reviews_of([one for one in proposals if one.pk not in reasons], together=True)
        for review in (one for one in reviews if unseen and not unseen.isdisjoint(one.records)):
            review.obstacle = _("A name that becomes public with it has changed since you saw it. Look at it again.")
        if not (unfit := [one for one in reviews if one.obstacle or (one.cautions and not overrule)]):
            return reviews, [(one, reasons[one.pk]) for one in proposals if one.pk in reasons]
        reasons |= {one.proposal.pk: one.obstacle or one.cautions[0] for one in unfit}


def _changed_after(seen: int | None, proposals: Sequence[Proposal]) -> list[int]:
    if seen is None:
        return []
    keys = among({key for one in proposals for key in (one.pk, one.object_id)})
    changed = set(Change.objects.filter(Q(pk__gt=seen), object_id__in=keys).values_list("kind", "object_id"))
    return [one.pk for one in proposals if changed & {(PROPOSALS.name, one.pk), (one.kind, one.object_id)}]


def _names_changed_after(seen: int | None, by: By) -> set[int]:
    """The records that are not public yet, and that others have so been able to change without a review."""
    if seen is None:
        return set()
    changes = Change.objects.filter(pk__gt=seen).exclude(change_set__user=account_of(by))
    relations = Relation.objects.filter(pk__in=changes.filter(kind=RELATIONS.name).values("object_id"))
    records = set(changes.filter(kind=RECORD).values_list("object_id", flat=True))
    records |= {pk for ends in relations.values_list("source", "target") for pk in ends if pk}
    return records - public_among(records) if records else records


def _write(log: Log, reviews: Sequence[Review]) -> None:
    """Units come first, since what follows from a record may rewrite them."""
    proposed = [review.proposed for review in reviews]
    PROPOSALS.remove(log, [review.proposal.pk for review in reviews])
    save_in_turns(log, [one.draft for one in proposed if isinstance(one, ProposedUnit)])
    accept_relations(log, [one for one in proposed if isinstance(one, ProposedRelation)])
    accept_records(log, [one for one in proposed if isinstance(one, ProposedRecord)])
