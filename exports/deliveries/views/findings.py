"""All findings of one kind, and their remedy."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from core.errors import Forbidden, Refused
from core.history.notices import notify
from core.http import EditorRequest, page_of
from exports.deliveries.mending import MENDS, mend
from exports.deliveries.report import report_on
from exports.deliveries.views.access import deliverable, target_named
from exports.outgoing.source import Source


@require_http_methods(["GET", "HEAD", "POST"])
def findings(request: EditorRequest, pk: int, target: str, rule: str) -> HttpResponse:
    collection, chosen = deliverable(request, pk), target_named(target)
    report = report_on(Source.of(collection), [chosen])
    groups = (*report.cards[0].rows[0].groups, *report.leaks)
    group = next((group for group in groups if group.rule.name == rule), None)
    if group is None:
        messages.success(request, _("There are no findings of this kind any more."))
        return redirect("exports:delivery", pk)
    ticked, error = set(request.POST.getlist("unit")), ""
    if request.method == "POST" and rule in MENDS:
        is_for_all = "ticked" not in request.POST
        chosen_findings = [f for f in group.findings if f.unit and (is_for_all or str(f.unit.pk) in ticked)]
        try:
            count = mend(collection, chosen_findings, request.POST.get("value", ""), by=request.user)
        except Forbidden:
            raise
        except Refused as refusal:
            error = str(refusal)
        else:
            text = ngettext("%(count)s unit was changed.", "%(count)s units were changed.", count)
            notify(request, text % {"count": count})
            return redirect("exports:delivery", pk) if is_for_all else redirect(request.path)
    page = page_of(request, group.findings, 100)
    context = {
        "collection": collection,
        "institution": collection.institution,
        "target": chosen,
        "group": group,
        "page": page,
        "listed": ",".join(dict.fromkeys(str(finding.unit.pk) for finding in page if finding.unit)),
        "mend": MENDS.get(rule),
        "ticked": ticked,
        "value": request.POST.get("value", ""),
        "error": error,
    }
    return render(request, "exports/deliveries/findings.html", context, status=422 if error else 200)
