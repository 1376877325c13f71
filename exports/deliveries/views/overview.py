"""The page for delivering several collections, an institution or the whole site."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods, require_POST

from cataloguing.models import Unit
from cataloguing.visibility import gate
from core.accounts.rights import Right, institutions_for, require
from core.jobs import start_job
from core.web.http import EditorRequest
from exports.deliveries.archive import deliveries_for, last_sent
from exports.deliveries.jobs import deliver_many, deliver_one
from exports.deliveries.targets import TARGETS, Scope
from exports.deliveries.views.access import delivering, target_named, targets_of_collections


@require_http_methods(["GET", "HEAD", "POST"])
def deliveries(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.IMPORT_EXPORT)
    institutions = list(institutions_for(request.user, Right.IMPORT_EXPORT))
    roots = Unit.objects.collections().filter(institution__in=institutions).defer("description")
    collections, error = list(roots.order_by("institution", "shelfmark_key", "pk")), ""
    if request.method == "POST":
        ticked = set(request.POST.getlist("collection"))
        if "all" in request.POST:
            ticked = {str(unit.pk) for unit in collections if gate.is_public(unit.hidden_until)}
        if chosen := [unit for unit in collections if str(unit.pk) in ticked]:
            return _start_zip(request, chosen)
        error = _("Tick at least one collection.")
    last = last_sent(request.user)
    context = {
        "institutions": institutions,
        "rows": [(unit, gate.is_public(unit.hidden_until), last.get(unit.pk)) for unit in collections],
        "targets": targets_of_collections(),
        "chosen_target": request.POST.get("target"),
        "site_targets": [target for target in TARGETS.values() if target.scope is Scope.SITE],
        "kept": deliveries_for(request.user).defer("packed_manifest")[:10],
        "error": error,
    }
    return render(request, "exports/deliveries/deliveries.html", context, status=422 if error else 200)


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
