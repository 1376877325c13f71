"""A collection's pages for delivering and for printing."""

from collections.abc import Mapping, Sequence

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe
from django.views.decorators.vary import vary_on_headers

from cataloguing.models import Unit
from core.jobs import start_job
from core.web.http import EditorRequest
from exports.deliveries.archive import deliveries_for, last_delivery
from exports.deliveries.cards import LABELS, OWN, PDF, PRINTS, RECIPIENTS, Card
from exports.deliveries.changes import changes_since
from exports.deliveries.jobs import deliver_one
from exports.deliveries.recipients import recipients_of
from exports.deliveries.report import report_on
from exports.deliveries.targets import TARGETS, Target, targets_on
from exports.deliveries.views.access import deliverable, target_named
from exports.deliveries.views.kept import change_lists
from exports.formats.common.source import Source
from exports.operations.apply_remedies import MENDS

CHECKED_AT_ONCE = 2000
"""Units. The page of a larger collection appears first and fetches its cards afterwards."""


@require_safe
@vary_on_headers("HX-Request")
def delivery(request: EditorRequest, pk: int) -> HttpResponse:
    """`auch` names a recipient to show for once, beside those that the institution uses."""
    collection = deliverable(request, pk)
    used = recipients_of([collection.institution_id])[collection.institution_id]
    shown = [card for card in RECIPIENTS.values() if card in used or card.name == request.GET.get("auch")]
    context = {
        "tab": "delivery",
        "heading": _("Delivery"),
        "unused": [card for card in RECIPIENTS.values() if card not in shown],
        "own": TARGETS["full"],
    }
    return _page(request, collection, shown, targets_on(*RECIPIENTS.values(), OWN), context)


@require_safe
@vary_on_headers("HX-Request")
def prints(request: EditorRequest, pk: int) -> HttpResponse:
    context = {"tab": "prints", "heading": _("Finding aid and labels")}
    return _page(request, deliverable(request, pk), (PDF, LABELS), targets_on(*PRINTS), context)


def _page(
    request: EditorRequest, collection: Unit, cards: Sequence[Card], listed: list[Target], own: Mapping[str, object]
) -> HttpResponse:
    """`listed` are the targets whose kept files it lists."""
    is_fragment = request.htmx.target == "readiness"
    kept = deliveries_for(request.user).filter(collection=collection.pk, target__in=[each.name for each in listed])
    context = {
        "collection": collection,
        "institution": collection.institution,
        "mends": MENDS,
        "kept": kept.select_related("handover").defer("packed_manifest")[:10],
        **own,
    }
    if is_fragment or Unit.objects.branch(collection).count() <= CHECKED_AT_ONCE:
        context["report"] = report_on(Source.of(collection), targets_on(*cards))
    return render(request, f"exports/deliveries/{'_readiness' if is_fragment else 'delivery'}.html", context)


@require_POST
def deliver(request: EditorRequest, pk: int, target: str) -> HttpResponse:
    collection, label = deliverable(request, pk), target_named(target).label
    job = start_job(
        deliver_one,
        title=f"{label}: {collection}",
        by=request.user,
        institution_id=collection.institution_id,
        target=target,
        collection=pk,
    )
    return redirect(job)


@require_safe
def changes(request: EditorRequest, pk: int, target: str) -> HttpResponse:
    collection, chosen = deliverable(request, pk), target_named(target)
    source = Source.of(collection)
    last = last_delivery(chosen, source)
    if last is None:
        return redirect("exports:delivery", pk)
    found = changes_since(last.manifest, chosen, source)
    context = {"collection": collection, "target": chosen, "last": last, **change_lists(request, found)}
    return render(request, "exports/deliveries/changes.html", context)
