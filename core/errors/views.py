"""Shows a failure as a sentence: on a page of its own, as plain text for a script, or as JSON for the API."""

import sys

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Forbidden, InTrash
from core.errors.faults import explain, is_outage, unexpected

NOTHING_HERE = gettext_lazy("There is nothing at this address. Perhaps it was deleted, or the link is incomplete.")


def is_scripted(request: HttpRequest) -> bool:
    headers = request.headers
    return "HX-Request" in headers or "X-CSRFToken" in headers or headers.get("Sec-Fetch-Dest") == "empty"


def refused(request: HttpRequest, message: str, status: int = 422, heading: str = "", trash: str = "") -> HttpResponse:
    if _is_for_api(request):
        return _as_json(message, status)
    if is_scripted(request):
        return _plain(message, status)
    way_back = "/katalog/" if request.path.startswith("/katalog/") else "/"
    context = {"heading": heading or _("That is not possible"), "message": message, "way_back": way_back}
    return render(request, "4xx.html", context | {"trash": trash}, status=status)


def in_trash(request: HttpRequest, gone: InTrash) -> HttpResponse:
    trash = reverse("core:trash", query={"q": gone.label[:100]})
    response = refused(request, str(gone), 404, _("In the trash"), trash)
    response["Konvolut-Trash"] = trash
    return response


def bad_request(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    """Without the frame of the site, which needs a request that can be read."""
    message = _("The request is malformed or too large, or it names an address that this site does not answer to.")
    return unavailable(request, message, 400)


def forbidden(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    message = str(exception) if isinstance(exception, Forbidden) else _("Your role does not allow this.")
    return refused(request, message, 403, _("No permission"))


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return refused(request, str(NOTHING_HERE), 404, _("Not found"))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if is_scripted(request) and not request.user.is_authenticated:
        return HttpResponse(status=401)
    message = _("This form is out of date, or the browser refuses cookies. Go back, reload the page and try again.")
    return refused(request, message, 403)


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if error and is_outage(error):
        return unavailable(request, explain(error))
    return unavailable(request, unexpected(), 500)


def unavailable(request: HttpRequest, message: str, status: int = 503) -> HttpResponse:
    if _is_for_api(request):
        return _as_json(message, status)
    if is_scripted(request):
        return _plain(message, status)
    context = {"message": message, "may_send_again": status == 503 and request.method == "POST"}
    return HttpResponse(render_to_string("500.html", context), status=status)


def _is_for_api(request: HttpRequest) -> bool:
    return request.path.startswith("/api/")


def _as_json(message: str, status: int) -> HttpResponse:
    return JsonResponse({"detail": message, "problems": []}, status=status)


def _plain(message: str, status: int) -> HttpResponse:
    return HttpResponse(message, "text/plain; charset=utf-8", status, headers={"HX-Reswap": "none"})
