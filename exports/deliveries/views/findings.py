"""The page that lists all findings of one kind and offers their remedy."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice
from zlib import crc32

from django.contrib import messages
from django.http import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from core.errors import Forbidden, Refused
from core.history.notices import notify
from core.spreadsheets.lists import wants_spreadsheet
from core.web.http import EditorRequest, page_of
from exports.deliveries.report import report_on
from exports.deliveries.views.access import deliverable, page_with, tab_of, target_named
from exports.deliveries.views.spreadsheets import findings_spreadsheet
from exports.formats.common.findings import Finding
from exports.formats.common.source import Source
from exports.operations.apply_remedies import MENDS, NeedsConfirmation, apply_remedy


@require_http_methods(["GET", "HEAD", "POST"])
def findings(request: EditorRequest, pk: int, target: str, rule: str) -> HttpResponseBase:
    collection, chosen = deliverable(request, pk), target_named(target)
    way_back = page_with(chosen, collection)
    report = report_on(Source.of(collection), [chosen])
    groups = (*report.cards[0].rows[0].groups, *report.general)
    group = next((group for group in groups if group.rule.name == rule), None)
    if wants_spreadsheet(request):
        return findings_spreadsheet(request, collection, group.findings if group else ())
    if group is None:
        messages.success(request, _("There are no findings of this kind any more."))
        return redirect(way_back)
    ticked, value = set(request.POST.getlist("unit")), request.POST.get("value", "")
    error, is_queried = "", False
    if request.method == "POST" and rule in MENDS:
        is_for_all = not ticked and "ticked" not in request.POST
        chosen_findings = [finding for key, finding in _rows(group.findings) if key and (is_for_all or key in ticked)]
        is_confirmed = request.POST.get("confirmed") == value
        try:
            count = apply_remedy(collection, chosen_findings, value, by=request.user, is_confirmed=is_confirmed)
        except Forbidden:
            raise
        except Refused as refusal:
            error, is_queried = str(refusal), isinstance(refusal, NeedsConfirmation)
        else:
            text = ngettext("%(count)s unit was changed.", "%(count)s units were changed.", count)
            notify(request, text % {"count": count})
            return redirect(way_back if is_for_all else request.path)
    page = page_of(request, range(len(group.findings)), 100)
    shown = list(islice(_rows(group.findings), page.start_index() - 1, page.end_index()))
    context = {
        "collection": collection,
        "institution": collection.institution,
        "target": chosen,
        "tab": tab_of(chosen),
        "group": group,
        "page": page,
        "rows": shown,
        "listed": ",".join(dict.fromkeys(str(finding.unit.pk) for _key, finding in shown if finding.unit)),
        "mend": MENDS.get(rule),
        "ticked": ticked,
        "value": value,
        "is_queried": is_queried,
        "error": error,
    }
    return render(request, "exports/deliveries/findings.html", context, status=422 if error else 200)


def _rows(listed: Sequence[Finding]) -> Iterator[tuple[str, Finding]]:
    """Each finding with what its box sends: its unit and, where that has several rows, which of them it is."""
    counts = Counter(finding.unit.pk for finding in listed if finding.unit)
    for finding in listed:
        if finding.unit is None:
            yield "", finding
        elif counts[finding.unit.pk] == 1:
            yield str(finding.unit.pk), finding
        else:
            yield f"{finding.unit.pk}-{crc32(finding.detail.encode()):x}", finding
