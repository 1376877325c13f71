"""Gives the editor's tree the rows of a branch."""

from django.http import HttpResponse
from django.views.decorators.http import require_safe

from cataloguing.arranging.parameters import numbers
from cataloguing.editor.fetching import readable_unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.tree.drawing import render_lines
from cataloguing.tree.outline import Viewpoint, outline
from core.web.http import EditorRequest

_MOST_ROWS = 5000


@require_safe
def branch(request: EditorRequest, pk: int) -> HttpResponse:
    """The rows of a branch, as far as the reader has it in view."""
    top = readable_unit(request, pk)
    viewpoint = Viewpoint(
        set(numbers(request.GET.get("unfolded"), 500)),
        set(numbers(request.GET.get("revealed"), 20)),
        _slices(request.GET.get("slices")),
    )
    return HttpResponse(render_lines(outline(top, viewpoint, OwnVersion(request.user))))


def _slices(text: str | None) -> dict[int, list[range]]:
    """Read `parent:start-stop,…`."""
    slices: dict[int, list[range]] = {}
    values, left = iter(numbers(text, 600)), _MOST_ROWS
    for parent, start, stop in zip(values, values, values, strict=False):
        slices.setdefault(parent, []).append(part := range(start, min(stop, start + left)))
        left -= len(part)
    return slices
