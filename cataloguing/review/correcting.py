"""A proposal in the usual form of its unit or record, where a reviewer corrects and accepts it in one step."""

from copy import copy
from functools import partial

from django.http import Http404, HttpResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from authority.editor.views.editing import record_form
from authority.review.records import ProposedRecord
from authority.sharing.access import as_read_by
from cataloguing.editor.views.unit import unit_form_page
from cataloguing.models import Unit
from cataloguing.operations.review_proposals import accepting_corrected, latest_change
from cataloguing.review.comparing import listed_proposals, reviews_of
from cataloguing.review.meanwhile import later_work, news_after, warnings_of
from cataloguing.review.proposed import ProposedUnit
from cataloguing.review.views import back_to_queue
from cataloguing.store.inherited import inheritances_of, own_values_of
from core.errors import Refused
from core.review.correcting import Correction
from core.review.reading import reviewed_by
from core.web.http import EditorRequest, whole_number


@require_http_methods(["GET", "HEAD", "POST"])
def correct(request: EditorRequest, pk: int) -> HttpResponse:
    seen = latest_change()
    proposal = listed_proposals(request.user).filter(reviewed_by(request.user), pk=whole_number(pk)).first()
    if proposal is None:
        raise Refused(_("This proposal has been decided or withdrawn in the meantime."))
    (review,) = reviews_of([proposal])
    if review.obstacle:
        raise Refused(" ".join(warnings_of(review, request.user)))
    shown_at = whole_number(request.POST.get("proposal.seen")) if request.POST else seen
    correction = Correction(
        proposal,
        cautions=warnings_of(review, request.user),
        later_work=later_work(review, request.user),
        news=news_after(shown_at, review, request.user) if shown_at else None,
        seen=seen,
        form_url=request.get_full_path(),
        queue_url=back_to_queue(request),
        accepting=partial(accepting_corrected, proposal, by=request.user, seen=shown_at),
    )
    match review.proposed:
        case ProposedUnit() as one:
            return unit_form_page(request, _as_if_accepted(one), correction)
        case ProposedRecord() as one:
            record = as_read_by(request.user, one.shown())
            record.is_incidental = record.is_incidental and not proposal.is_new
            return record_form(request, record, correction, draft=f"proposal-{proposal.pk}")
    raise Http404


def _as_if_accepted(one: ProposedUnit) -> Unit:
    """The form's checks then say whether the public will see it."""
    unit, own = one.put_into(copy(one.unit)), own_values_of(one.draft)
    inherited = inheritances_of({unit.pk: own})[unit.pk]
    unit.audience = one.draft.audience
    unit.own_hidden_until, unit.own_closed_until = own.own_hidden_until, own.own_closed_until
    unit.hidden_until, unit.closed_until = inherited.hidden_until, inherited.closed_until
    return unit
