"""Answers the unit picker's searches in JSON."""

from django.http import JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.search.forms import find_units
from core.web.http import EditorRequest


@require_safe
def unit_choices(request: EditorRequest) -> JsonResponse:
    options = [
        {"id": unit.identifier, "heading": str(unit), "mark": unit.shelfmark, "detail": unit.date_text}
        for unit in find_units(request.user, request.GET.get("q", ""), 12)
    ]
    notice = "" if options else _("No unit was found. Only units of your own institutions can be chosen.")
    return JsonResponse({"options": options, "notice": notice})
