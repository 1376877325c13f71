from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cataloguing.arranging.outline import Viewpoint, outline
from cataloguing.models import Unit
from cataloguing.views.arranging.parameters import number, numbers, readable_unit
from core.http import EditorRequest

_MOST_ROWS = 5000


@require_safe
def branch(request: EditorRequest, pk: int) -> HttpResponse:
    """The rows of a branch. With `follow`, those of the collection to which that unit has gone."""
    follow = Unit.objects.readable_by(request.user).filter(pk=number(request.GET.get("follow"))).first()
    top = readable_unit(request, follow.collection_id if follow else pk)
    viewpoint = Viewpoint(
        set(numbers(request.GET.get("unfolded"), 500)),
        set(numbers(request.GET.get("revealed"), 20)),
        _slices(request.GET.get("slices")),
    )
    return render(request, "cataloguing/arranging/_rows.html", {"lines": outline(top, viewpoint)})


def _slices(text: str | None) -> dict[int, list[range]]:
    """Read `parent:start-stop,…`."""
    slices: dict[int, list[range]] = {}
    values, left = iter(numbers(text, 600)), _MOST_ROWS
    for parent, start, stop in zip(values, values, values, strict=False):
        slices.setdefault(parent, []).append(part := range(start, min(stop, start + left)))
        left -= len(part)
    return slices
