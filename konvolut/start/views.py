"""The start page."""

from django.contrib.auth.decorators import login_not_required
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_safe

from cataloguing.models import Unit
from cataloguing.operations.keep_searches import saved_searches_of
from core.web.http import EditorRequest
from exports.deliveries.states import delivery_states
from konvolut.start.attention import matters_for
from konvolut.start.recent import own_work, work_of_colleagues


@login_not_required
@require_safe
def start(request: EditorRequest) -> HttpResponse:
    if not request.user.is_authenticated:
        return redirect("core:login")
    states, own = delivery_states(request.user), own_work(request.user)
    context = {
        "has_collections": Unit.objects.readable_by(request.user).collections().exists(),
        "last": next((work for work in own if work.unit), None),
        "own": own,
        "searches": saved_searches_of(request.user),
        "colleagues": work_of_colleagues(request.user),
        "matters": matters_for(request.user, states),
        "left": sum(state.needs_comparing for state in states),
    }
    return render(request, "konvolut/start/start.html", context)


@require_safe
def last_opened(request: EditorRequest, pk: int) -> HttpResponse:
    """The browser remembers only the key, so that opening a unit writes nothing and no title stays on the computer."""
    unit = Unit.objects.readable_by(request.user).filter(pk=pk).first()
    return render(request, "konvolut/start/_place.html", {"unit": unit}) if unit else HttpResponse(status=204)
