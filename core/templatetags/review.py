"""Tags that tell of the proposals for an object on its own page, and of those that an action touches."""

from typing import Any

from django import template
from django.template import Context

from core.accounts.rights import Right, may
from core.models import Proposal
from core.review.reading import is_author, may_review, own_proposals, proposals_on
from core.review.waiting import touched_by

register = template.Library()
_MOST_IN_AN_ADDRESS = 100


@register.inclusion_tag("core/review/_returned.html", takes_context=True)
def returned_proposal(context: Context, kind: str, pk: int) -> dict[str, Any]:
    return {"proposal": own_proposals(context["request"].user, kind, [pk]).get(pk)}


@register.inclusion_tag("core/review/_checks.html", takes_context=True)
def proposal_checks(context: Context, kind: str, pk: int) -> dict[str, Any]:
    return _told(context, proposals_on(kind, [pk]))


@register.inclusion_tag("core/review/_notices.html", takes_context=True)
def proposal_notices(context: Context, record: int, relations: list[int]) -> dict[str, Any]:
    proposals = touched_by(context["request"].user, "record", [record], with_links=True)
    own = [one for one in proposals if (one.kind, one.object_id) == ("record", record)]
    own += proposals_on("relation", relations)
    linking = [one for one in proposals if one not in own]
    return _told(context, own) | {"request": context["request"], "linking": linking}


@register.inclusion_tag("core/review/_waiting.html", takes_context=True)
def waiting_proposals(context: Context, proposals: list[Proposal], *, is_use: bool = False) -> dict[str, Any]:
    """The one line on what `touched_by` has found. With `is_use` it says that they link to the page's record."""
    by = context["request"].user
    listed = [str(one.pk) for one in proposals if is_author(by, one) or may_review(by, one)]
    return {
        "count": len(proposals),
        "authors": ", ".join(sorted({one.author.display_name for one in proposals})),
        "is_use": is_use,
        "is_listed": bool(listed),
        "numbers": ",".join(listed) if len(listed) <= _MOST_IN_AN_ADDRESS else "",
    }


def _told(context: Context, proposals: list[Proposal]) -> dict[str, Any]:
    by = context["request"].user
    readable = (one for one in proposals if may(by, Right.READ, one.owner))
    return {"proposals": [(one, is_author(by, one), may_review(by, one)) for one in readable]}
