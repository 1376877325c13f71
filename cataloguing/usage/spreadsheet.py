"""The units of a record as a spreadsheet, in the role and the order in which its page lists them."""

from django.http import HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from authority.sharing.access import records_for
from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.search.spreadsheet import staff_columns, unit_columns, units_in_batches
from cataloguing.usage.section import units_in_role
from cataloguing.visibility.reading import Edition, UnitInContext
from core.spreadsheets.lists import Columns, spreadsheet
from core.web.http import EditorRequest


@require_safe
def units_of_record(request: EditorRequest, pk: int) -> HttpResponseBase:
    record = get_object_or_404(records_for(request.user), pk=pk)
    units = units_in_role(record, request.GET.get("rolle", ""), request.user)
    columns: Columns[UnitInContext] = [*unit_columns(), (_("Role"), lambda unit: _roles(unit, pk)), *staff_columns()]
    listed = units_in_batches(units.values_list("pk", flat=True), Edition.FULL)
    return spreadsheet(request, f"{_('Units')} {record.name}", columns, listed)


def _roles(unit: UnitInContext, record: int) -> list[object]:
    links = ((name, link) for name in LINK_ELEMENTS for link in unit.get(name) if link["record"] == record)
    return [role for name, link in links for role in link.get("roles") or [str(ELEMENTS[name].label)]]
