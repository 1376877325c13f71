"""What the queue shows of each proposal, or of each new order."""

from collections.abc import Iterator, Sequence
from typing import Any

from authority.models.record import HISTORY_KIND as RECORD
from cataloguing.attachments.thumbnails import thumbnails_of
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.review.comparing import Review, differences, names_going_public, reviews_of
from cataloguing.review.meanwhile import later_work, warnings_of
from cataloguing.review.proposed import ProposedUnit
from cataloguing.review.reordering import new_order
from cataloguing.visibility.reading import Edition
from core.accounts.rights import By
from core.history.kinds import kind_named
from core.models import Proposal
from core.review.reading import may_review


def cards_of(groups: Sequence[Sequence[Proposal]], by: By) -> Iterator[dict[str, Any]]:
    """A group is one proposal, or those that make a new order. Its first stands for it in the page's form."""
    singles = [group[0] for group in groups if len(group) == 1]
    reviews = {review.proposal.pk: review for review in reviews_of(singles)}
    thumbnails = thumbnails_of([one.object_id for one in singles if one.kind == UNIT], Edition.FULL)
    scopes = {group[0].scope for group in groups} - {None}
    collections = Unit.objects.readable_by(by).defer("description").in_bulk(scopes)
    for group in groups:
        first = group[0]
        card = _of_one(reviews[first.pk], by) if len(group) == 1 else _of_order(group)
        yield card | {
            "proposal": first,
            "place": collections.get(first.scope or 0) or kind_named(first.kind).label,
            "thumbnail": card.get("unit") and thumbnails.get(first.object_id),
            "may_review": may_review(by, first),
        }


def _of_one(review: Review, by: By) -> dict[str, Any]:
    proposed = review.proposed
    return {
        "review": review,
        "unit": proposed.unit if isinstance(proposed, ProposedUnit) else None,
        "differences": differences(review, by),
        "names": names_going_public(review, by),
        "warnings": warnings_of(review, by),
        "later_work": later_work(review, by),
        "has_form": review.proposal.kind in (UNIT, RECORD) and not review.obstacle,
    }


def _of_order(proposals: Sequence[Proposal]) -> dict[str, Any]:
    cautions = (caution for review in reviews_of(proposals, together=True) for caution in review.cautions)
    return {"order": new_order(proposals), "size": len(proposals), "warnings": list(dict.fromkeys(cautions))}
