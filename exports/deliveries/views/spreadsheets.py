"""The kept deliveries, and the findings of one kind, as spreadsheets."""

from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from core.accounts.rights import Right, require
from core.spreadsheets.lists import Columns, spreadsheet
from core.web.http import EditorRequest, whole_number
from exports.deliveries.archive import deliveries_for
from exports.deliveries.report import report_on
from exports.deliveries.views.access import deliverable, target_named
from exports.formats.common.findings import Finding
from exports.formats.common.source import Source
from exports.models.deliveries import Delivery


@require_safe
def kept_deliveries(request: EditorRequest) -> HttpResponseBase:
    require(request.user, Right.IMPORT_EXPORT)
    kept = deliveries_for(request.user).defer("packed_manifest")
    if pk := whole_number(request.GET.get("bestand")):
        kept = kept.filter(collection=deliverable(request, pk).pk)
    columns: Columns[Delivery] = [
        (_("Made on"), lambda delivery: delivery.made_at),
        (_("Made of"), lambda delivery: delivery.title),
        (_("File name"), lambda delivery: delivery.file_name),
        (_("Units"), lambda delivery: delivery.unit_count),
        (_("Made by"), lambda delivery: delivery.maker or _("Command line")),
        (_("Checksum"), lambda delivery: delivery.checksum),
    ]
    return spreadsheet(request, _("Kept deliveries"), columns, kept)


@require_safe
def findings(request: EditorRequest, pk: int, target: str, rule: str) -> HttpResponseBase:
    collection = deliverable(request, pk)
    report = report_on(Source.of(collection), [target_named(target)])
    groups = (group for group in (*report.cards[0].rows[0].groups, *report.leaks) if group.rule.name == rule)
    columns: Columns[Finding] = [
        (_("Shelfmark"), lambda finding: finding.unit and finding.unit.shelfmark),
        (_("Title"), lambda finding: finding.unit and finding.unit.title),
        (_("Identifier"), lambda finding: finding.unit and finding.unit.identifier),
        (_("Element"), lambda finding: finding.element_label),
        (_("Value"), lambda finding: finding.detail),
        (_("Finding"), lambda finding: finding.rule.problem),
    ]
    listed = (finding for group in groups for finding in group.findings)
    return spreadsheet(request, f"{_('Findings')} {collection}", columns, listed)
