"""The shelf list, and a collection's boxes."""

from typing import Any

from django.http import HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.models import Unit
from cataloguing.stacks.finding import FILTERS, find_boxes
from cataloguing.stacks.metres import metres_of
from cataloguing.stacks.shelf_list import columns, with_contents
from core.accounts.rights import Right, institutions_for, may
from core.spreadsheets.lists import spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of


@require_safe
def shelf_list(request: EditorRequest) -> HttpResponseBase:
    if wants_spreadsheet(request):
        return download_list(request)
    context = list_context(request) | {"institutions": list(institutions_for(request.user))}
    return render(request, "cataloguing/stacks/shelf_list.html", context)


@require_safe
def of_collection(request: EditorRequest, pk: int) -> HttpResponseBase:
    collection = get_object_or_404(Unit.objects.readable_by(request.user), pk=pk).collection
    if wants_spreadsheet(request):
        return download_list(request, bestand=collection.pk)
    context = list_context(request, bestand=collection.pk) | {"collection": collection}
    return render(request, "cataloguing/stacks/boxes.html", context)


def download_list(request: EditorRequest, **fixed: int) -> HttpResponseBase:
    rows = find_boxes(request.user, _asked(request, fixed))
    return spreadsheet(request, _("Shelf list"), columns(), with_contents(rows))


def list_context(request: EditorRequest, **fixed: int) -> dict[str, Any]:
    """For `_box_list.html`. `fixed` are the parameters that the page's address stands for."""
    asked = _asked(request, fixed)
    rows = find_boxes(request.user, asked)
    page = page_of(request, rows, 100)
    return {
        "page": page,
        "rows": list(with_contents(page)),
        "total": metres_of([row.box for row in rows]),
        "asked": {name: asked[name] for name in FILTERS if asked.get(name)},
        "is_narrowed": any(asked.get(name) for name in FILTERS if name not in fixed),
        "may_move": any(may(request.user, Right.DESCRIBE, pk) for pk in {row.institution.pk for row in rows}),
    }


def _asked(request: EditorRequest, fixed: dict[str, int]) -> QueryDict:
    asked = request.GET.copy()
    for name, pk in fixed.items():
        asked[name] = str(pk)
    return asked
