"""Tags that tell of the proposals for an object on its own page."""

from typing import Any

from django import template
from django.template import Context

from core.accounts.rights import Right, may
from core.models import Proposal
from core.review.reading import is_author, may_review, own_proposals, proposals_on

register = template.Library()


@register.inclusion_tag("core/review/_returned.html", takes_context=True)
def returned_proposal(context: Context, kind: str, pk: int) -> dict[str, Any]:
    return {"proposal": own_proposals(context["request"].user, kind, [pk]).get(pk)}


@register.inclusion_tag("core/review/_checks.html", takes_context=True)
def proposal_checks(context: Context, kind: str, pk: int) -> dict[str, Any]:
    return _told(context, proposals_on(kind, [pk]))


@register.inclusion_tag("core/review/_notices.html", takes_context=True)
def proposal_notices(context: Context, record: int, relations: list[int]) -> dict[str, Any]:
    return _told(context, [*proposals_on("record", [record]), *proposals_on("relation", relations)])


def _told(context: Context, proposals: list[Proposal]) -> dict[str, Any]:
    by = context["request"].user
    readable = (one for one in proposals if may(by, Right.READ, one.owner))
    return {"proposals": [(one, is_author(by, one), may_review(by, one)) for one in readable]}
