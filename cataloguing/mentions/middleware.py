"""After a request that withdraws a name, leads the user to the public texts that still contain it."""

from contextvars import ContextVar

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from authority.models import RecordDraft
from authority.store.events import RecordsChanged
from cataloguing.mentions.search import Mentions, withdrawn_for
from cataloguing.mentions.views import list_url
from core.db.bulk import among
from core.models import User
from core.web.http import toast
from core.web.middleware import View

_withdrawn: ContextVar[set[int] | None] = ContextVar("withdrawn", default=None)


def note_withdrawals(event: RecordsChanged) -> None:
    if (withdrawn := _withdrawn.get()) is not None:
        withdrawn.update(d.pk for d in event.saved if not d.is_publishable and _hides_more(d, event.before.get(d.pk)))


def _hides_more(draft: RecordDraft, old: RecordDraft | None) -> bool:
    """A withdrawn record that gains a name, as by a merge, withdraws that name."""
    if old is None or old.is_publishable or old.name != draft.name:
        return True
    return len(draft.description.get("variant_names", ())) > len(old.description.get("variant_names", ()))


def after_withdrawals(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        withdrawn: set[int] = set()
        token = _withdrawn.set(withdrawn)
        try:
            response = get_response(request)
        finally:
            _withdrawn.reset(token)
        if withdrawn and response.status_code < 400 and _are_still_named(request, withdrawn):
            _lead_to_list(request, response, withdrawn)
        return response

    return middleware


def _are_still_named(request: HttpRequest, withdrawn: set[int]) -> bool:
    """Only the editor's pages ask: a program that uses the API gets its reply as ever."""
    if not request.META.get("konvolut.private") or not isinstance(by := request.user, User):
        return False
    return bool(Mentions(withdrawn_for(by).filter(pk__in=among(withdrawn)), by).all())


def _lead_to_list(request: HttpRequest, response: HttpResponse, withdrawn: set[int]) -> None:
    """A reply that leads to another page leads there by way of the list. One that stays offers it."""
    if header := next((name for name in ("Location", "HX-Redirect") if name in response), None):
        response[header] = list_url(withdrawn, response[header])
    else:
        action = (_("Show the texts"), list_url(withdrawn))
        toast(request, _("Public texts still contain a withdrawn name."), action, messages.WARNING)
