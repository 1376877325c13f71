"""Tells a browser whether a request whose answer it never got was carried out."""

from django.http import HttpResponse, JsonResponse
from django.views.decorators.http import require_safe

from core.web.http import SAVED_HEADER, EditorRequest
from core.web.repeats import receipt_for


@require_safe
def receipt(request: EditorRequest) -> HttpResponse:
    found = receipt_for(request, request.GET.get("key", ""))
    return JsonResponse({"saved": found.headers.get(SAVED_HEADER) if found else None})
