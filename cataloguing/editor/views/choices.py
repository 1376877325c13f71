from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cataloguing.search.forms import find_units
from core.web.http import EditorRequest


@require_safe
def unit_choices(request: EditorRequest) -> HttpResponse:
    """The options of the unit picker."""
    units = find_units(request.user, request.GET.get("q", ""), 12)
    return render(request, "cataloguing/editor/_unit_choices.html", {"units": units})
