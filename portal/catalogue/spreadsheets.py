"""The lists of the catalogue as spreadsheets. They hold only what has passed the gate."""

from collections.abc import Iterable

from django.http import HttpRequest, HttpResponseBase
from django.utils.translation import gettext as _

from cataloguing.search.spreadsheet import unit_columns
from cataloguing.visibility.reading import UnitInContext
from core.spreadsheets.lists import Columns, spreadsheet
from core.web.http import site_url
from portal.addresses import unit_url
from portal.catalogue.units.sheet import closure_note


def public_columns(request: HttpRequest) -> Columns[UnitInContext]:
    base = site_url(request)
    return [
        (_("Closure period"), closure_note),
        (_("Institution"), lambda unit: unit.holder.name),
        (_("Web address"), lambda unit: unit_url(base, unit.identifier)),
    ]


def units_spreadsheet(request: HttpRequest, title: str, units: Iterable[UnitInContext]) -> HttpResponseBase:
    return spreadsheet(request, title, [*unit_columns(), *public_columns(request)], units)
