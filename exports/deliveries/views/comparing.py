"""Compares collections with their deliveries, a portion at a time, for a page that is already on show."""

import time

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST
from django_htmx.http import trigger_client_event

from core.accounts.rights import Right, require
from core.db.locks import holding_lock, is_locked
from core.web.http import EditorRequest, whole_number
from exports.deliveries.counting import count_changes
from exports.deliveries.states import delivery_states

SECONDS_A_PORTION = 1.5
_LOCK = "comparing-deliveries"


@require_POST
def compare(request: EditorRequest) -> HttpResponse:
    """It goes on behind the delivery `after`, and so comes to an end even while someone keeps editing."""
    require(request.user, Right.IMPORT_EXPORT)
    after = whole_number(request.POST.get("after"))
    waiting = [state for state in delivery_states(request.user) if state.needs_comparing and state.pk > after]
    if waiting and not is_locked(_LOCK):  # or several open pages would each walk the same large collection
        with holding_lock(_LOCK):
            end = time.monotonic() + SECONDS_A_PORTION
            while waiting:
                count_changes(state := waiting.pop(0))
                after = state.pk
                if time.monotonic() >= end:
                    break
    if waiting:
        return render(request, "exports/deliveries/_comparing.html", {"after": after, "left": len(waiting)})
    return trigger_client_event(HttpResponse(), "deliveries-compared")
