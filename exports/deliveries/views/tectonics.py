"""The page on which collections are arranged under headings."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from core.errors import Forbidden, Refused
from core.history.notices import notify
from core.web.http import EditorRequest, go_to
from exports.deliveries.report import report_on
from exports.deliveries.targets import TARGETS
from exports.deliveries.views.access import delivering
from exports.formats.common.source import Source
from exports.operations import arrange_tectonics


@require_safe
def tectonics(request: EditorRequest, pk: int) -> HttpResponse:
    institution = delivering(request, pk)
    source = Source(institution=institution)
    context = {
        "institution": institution,
        "root": arrange_tectonics.tectonics_of(institution),
        "public": {collection.pk for collection in source.collections},
        "card": report_on(source, [TARGETS["ddb-tectonics"]]).cards[0],
    }
    return render(request, "exports/deliveries/tectonics.html", context)


@require_POST
def shift(request: EditorRequest, pk: int) -> HttpResponse:
    key = request.POST.get("down") or request.POST.get("up", "")
    arrange_tectonics.shift(delivering(request, pk), key, down="down" in request.POST, by=request.user)
    return redirect("exports:tectonics", pk)


@require_http_methods(["GET", "HEAD", "POST"])
def place(request: EditorRequest, pk: int, key: str) -> HttpResponse:
    institution = delivering(request, pk)
    root = arrange_tectonics.tectonics_of(institution)
    node, error = root.find(key), ""
    values = {"under": (node.parent or root).key, "new_heading": "", "name": str(node)}
    if request.method == "POST":
        values = {name: request.POST.get(name, "") for name in values}
        try:
            arrange_tectonics.place(institution, key, by=request.user, **values)
        except Forbidden:
            raise
        except Refused as refusal:
            error = str(refusal)
        else:
            notify(request, _("The Tektonik was changed."))
            return go_to(request, reverse("exports:tectonics", args=[pk]))
    inside = set(node.walk())
    headings = [other for other in root.walk() if not other.collection and other not in inside]
    context = {"node": node, "headings": headings, "error": error, **values}
    return render(request, "exports/deliveries/_place.html", context, status=422 if error else 200)
