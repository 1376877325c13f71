"""The overview of deliveries, the kept ones, and the findings of one kind, as spreadsheets."""

from collections.abc import Callable, Iterable
from operator import attrgetter

from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from django.utils.translation import pgettext

from cataloguing.models import Unit
from core.spreadsheets.lists import Columns, spreadsheet
from core.web.http import EditorRequest
from exports.deliveries.cards import Card
from exports.deliveries.overview import Row
from exports.deliveries.states import DeliveryState
from exports.formats.common.findings import Finding
from exports.models.deliveries import Delivery, Handover


def overview_spreadsheet(request: EditorRequest, rows: Iterable[Row], recipients: list[Card]) -> HttpResponseBase:
    columns: Columns[Row] = [
        (_("Shelfmark"), lambda row: row.collection.shelfmark),
        (_("Title"), lambda row: row.collection.title),
        *(column for card in recipients for column in _columns_of(card)),
    ]
    return spreadsheet(request, _("Deliveries"), columns, rows)


def _columns_of(card: Card) -> Columns[Row]:
    def of_state(value_of: Callable[[DeliveryState], object]) -> Callable[[Row], object]:
        return lambda row: (state := row.states.get(card.name)) and value_of(state)

    return [
        (f"{card.label}: {label}", of_state(value_of))
        for label, value_of in (
            (_("Made on"), attrgetter("made_at")),
            (_("Sent on"), attrgetter("sent_on")),
            (_("Accepted on"), attrgetter("accepted_on")),
            (_("Since the last delivery"), _since_delivery),
        )
    ]


def _since_delivery(state: DeliveryState) -> str:
    if not state.is_public:
        return _("no longer public")
    if state.counts is None:
        return _("being compared …")
    return state.counts.summary if state.has_changed else pgettext("since a delivery", "unchanged")


def kept_spreadsheet(request: EditorRequest, kept: Iterable[Delivery]) -> HttpResponseBase:
    columns: Columns[Delivery] = [
        (_("Made on"), lambda delivery: delivery.made_at),
        (_("Made of"), lambda delivery: delivery.title),
        (_("File name"), lambda delivery: delivery.file_name),
        (_("Units"), lambda delivery: delivery.unit_count),
        (_("Made by"), lambda delivery: delivery.maker or _("Command line")),
        (_("Sent on"), lambda delivery: _handover_of(delivery).sent_on),
        (_("Accepted on"), lambda delivery: _handover_of(delivery).accepted_on),
        (_("Checksum"), lambda delivery: delivery.checksum),
    ]
    return spreadsheet(request, _("Kept deliveries"), columns, kept)


def _handover_of(delivery: Delivery) -> Handover:
    return getattr(delivery, "handover", None) or Handover()


def findings_spreadsheet(request: EditorRequest, collection: Unit, listed: Iterable[Finding]) -> HttpResponseBase:
    columns: Columns[Finding] = [
        (_("Shelfmark"), lambda finding: finding.unit and finding.unit.shelfmark),
        (_("Title"), lambda finding: finding.unit and finding.unit.title),
        (_("Identifier"), lambda finding: finding.unit and finding.unit.identifier),
        (_("Element"), lambda finding: finding.element_label),
        (_("Value"), lambda finding: finding.detail),
        (_("Finding"), lambda finding: finding.rule.problem),
    ]
    return spreadsheet(request, f"{_('Findings')} {collection}", columns, listed)
