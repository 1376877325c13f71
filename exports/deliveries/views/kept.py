"""The pages that list, show, download and delete kept deliveries."""

from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from cataloguing.models import Unit
from core.accounts.rights import Right, may, require
from core.spreadsheets.lists import wants_spreadsheet
from core.web.http import EditorRequest, download, page_of, whole_number
from exports.deliveries.archive import deliveries_for, kept_path, previous_of
from exports.deliveries.changes import Changes, changes_between
from exports.deliveries.targets import TARGETS
from exports.deliveries.views.access import deliverable, tab_of
from exports.deliveries.views.spreadsheets import kept_spreadsheet
from exports.operations.discard_delivery import discard


def change_lists(request: EditorRequest, changes: Changes) -> dict[str, Any]:
    """One page of the changed units, the withdrawn ones first, each with its key if it still exists."""
    kinds = (
        (_("withdrawn"), "warn", changes.withdrawn),
        (_("new"), "ok", changes.added),
        (_("changed"), "", changes.changed),
    )
    page = page_of(request, [(label, tone, entry) for label, tone, entries in kinds for entry in entries], 100)
    units = Unit.objects.readable_by(request.user).filter(identifier__in=[entry.identifier for *_kind, entry in page])
    pks = dict(units.values_list("identifier", "pk"))
    rows = [(label, tone, entry, pks.get(entry.identifier)) for label, tone, entry in page]
    return {"changes": changes, "page": page, "rows": rows}


@require_safe
def kept_deliveries(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.IMPORT_EXPORT)
    kept = deliveries_for(request.user).select_related("handover").defer("packed_manifest")
    collection = deliverable(request, pk) if (pk := whole_number(request.GET.get("bestand"))) else None
    if collection:
        kept = kept.filter(collection=collection.pk)
    if wants_spreadsheet(request):
        return kept_spreadsheet(request, kept)
    page = page_of(request, kept)
    return render(request, "exports/deliveries/kept_list.html", {"page": page, "collection": collection})


@require_safe
def kept_delivery(request: EditorRequest, pk: int) -> HttpResponse:
    delivery = get_object_or_404(deliveries_for(request.user), pk=pk)
    previous = previous_of(delivery)
    context = {
        "delivery": delivery,
        "target": TARGETS.get(delivery.target),
        "collection": Unit.objects.readable_by(request.user).collections().filter(pk=delivery.collection or 0).first(),
        "tab": tab_of(TARGETS.get(delivery.target)),
        "previous": previous,
        "may_discard": may(request.user, Right.ADMINISTER, delivery.institution_id),
        **(change_lists(request, changes_between(previous.manifest, delivery.manifest)) if previous else {}),
    }
    return render(request, "exports/deliveries/kept.html", context)


@require_safe
def kept_file(request: EditorRequest, pk: int) -> FileResponse:
    delivery = get_object_or_404(deliveries_for(request.user).defer("packed_manifest"), pk=pk)
    target = TARGETS.get(delivery.target)
    return download(kept_path(delivery), delivery.file_name, target.media_type if target else None)


@require_POST
def discard_delivery(request: EditorRequest, pk: int) -> HttpResponse:
    discard(get_object_or_404(deliveries_for(request.user), pk=pk), by=request.user)
    messages.success(request, _("The kept delivery was deleted."))
    return redirect("exports:deliveries")
