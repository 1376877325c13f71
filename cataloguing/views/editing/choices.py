from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cataloguing.models import Unit
from core.http import EditorRequest


@require_safe
def unit_choices(request: EditorRequest) -> HttpResponse:
    """The options of the unit picker."""
    units = Unit.objects.readable_by(request.user).filter(title__icontains=request.GET.get("q", ""))[:12]
    return render(request, "cataloguing/editing/_unit_choices.html", {"units": units})
