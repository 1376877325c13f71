"""The page for delivering several collections, an institution or the whole site."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST

from cataloguing.editor.views.collections import collections_matching
from cataloguing.models import Unit
from cataloguing.visibility import gate
from core.accounts.rights import Right, institutions_for, require
from core.jobs import start_job
from core.spreadsheets.lists import wants_spreadsheet
from core.web.http import EditorRequest, page_of
from exports.deliveries.cards import DDB, OWN, RECIPIENTS, Card
from exports.deliveries.gone import gone_collections
from exports.deliveries.jobs import deliver_changes, deliver_many, deliver_one
from exports.deliveries.overview import FILTERS, Row, rows_of
from exports.deliveries.recipients import recipients_of
from exports.deliveries.states import collections_in, delivery_states
from exports.deliveries.targets import TARGETS, Scope, targets_on
from exports.deliveries.views.access import delivering, target_named
from exports.deliveries.views.spreadsheets import overview_spreadsheet


@require_http_methods(["GET", "HEAD", "POST"])
def deliveries(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.IMPORT_EXPORT)
    institutions = list(institutions_for(request.user, Right.IMPORT_EXPORT))
    roots = Unit.objects.collections().filter(institution__in=institutions)
    roots = roots.only("title", "shelfmark", "institution", "hidden_until")
    collections, error = list(roots.order_by("institution", "shelfmark_key", "pk")), ""
    if request.method == "POST":
        ticked = set(request.POST.getlist("collection"))
        if "all" in request.POST:
            ticked = {str(unit.pk) for unit in collections if gate.is_public(unit.hidden_until)}
        if chosen := [unit for unit in collections if str(unit.pk) in ticked]:
            return _start_zip(request, chosen)
        error = _("No collection is public yet.") if "all" in request.POST else _("Tick at least one collection.")
    used, states = recipients_of([each.pk for each in institutions]), delivery_states(request.user)
    recipients = [card for card in RECIPIENTS.values() if any(card in cards for cards in used.values())]
    rows = rows_of(collections_matching(request, collections), used, states)
    if wants_spreadsheet(request):
        wanted = FILTERS.get(request.GET.get("stand", ""))
        return overview_spreadsheet(request, filter(wanted.passes, rows) if wanted else rows, recipients)
    context = {
        "institutions": institutions,
        "total": len(collections),
        "changed": len(collections_in(state for state in states if state.has_changed)),
        "left": sum(state.needs_comparing for state in states),
        "recipients": recipients,
        "formats": targets_on(*recipients, OWN),
        "has_tektonik": DDB in recipients,
        "has_zip": len(collections) > 1 or DDB in recipients,
        "gone": gone_collections(request.user),
        "site_targets": [target for target in TARGETS.values() if target.scope is Scope.SITE],
        "error": error,
        **_filtered(request, rows, recipients),
    }
    return render(request, "exports/deliveries/deliveries.html", context, status=422 if error else 200)


def _filtered(request: EditorRequest, rows: list[Row], recipients: list[Card]) -> dict[str, object]:
    passing = {name: [row for row in rows if one.passes(row)] for name, one in FILTERS.items()}
    chosen = request.GET.get("stand", "")
    page = page_of(request, passing.get(chosen, rows), 100)
    return {
        "filters": [
            (None, _("All"), len(rows)),
            *((name, FILTERS[name].label, len(passing[name])) for name in FILTERS if passing[name] or name == chosen),
        ],
        "chosen_filter": chosen if chosen in FILTERS else None,
        "page": page,
        "rows": [(row, [(card.name in row.states, row.states.get(card.name)) for card in recipients]) for row in page],
    }


@require_POST
def deliver_all_changes(request: EditorRequest) -> HttpResponse:
    return redirect(start_job(deliver_changes, title=_("All changes since the last deliveries"), by=request.user))


def _start_zip(request: EditorRequest, chosen: list[Unit]) -> HttpResponse:
    target, owners = target_named(request.POST.get("target", "")), {unit.institution_id for unit in chosen}
    count = ngettext("%(count)s collection", "%(count)s collections", len(chosen)) % {"count": len(chosen)}
    job = start_job(
        deliver_many,
        title=f"{target.label}: {count}",
        by=request.user,
        institution_id=owners.pop() if len(owners) == 1 else None,
        target=target.name,
        collections=[unit.pk for unit in chosen],
    )
    return redirect(job)


@require_POST
def deliver_of_institution(request: EditorRequest, pk: int, target: str) -> HttpResponse:
    institution, label = delivering(request, pk), target_named(target, Scope.INSTITUTION).label
    return redirect(
        start_job(deliver_one, title=f"{label}: {institution}", by=request.user, institution_id=pk, target=target)
    )


@require_POST
def deliver_of_site(request: EditorRequest, target: str) -> HttpResponse:
    label = target_named(target, Scope.SITE).label
    return redirect(start_job(deliver_one, title=str(label), by=request.user, target=target))
