"""The list of collections as a spreadsheet, with the filter and the order of its page."""

from django.db.models import Count
from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.editor.views.collections import as_listed, every_collection
from cataloguing.models import Unit
from cataloguing.search.spreadsheet import staff_columns, units_in_batches
from cataloguing.visibility.reading import Edition, UnitInContext
from core.db.bulk import among
from core.spreadsheets.lists import Columns, spreadsheet
from core.web.http import EditorRequest


@require_safe
def collections_spreadsheet(request: EditorRequest) -> HttpResponseBase:
    pks = [unit.pk for unit in as_listed(request, every_collection(request))]
    sizes = dict(Unit.stored.filter(collection__in=among(pks)).values_list("collection").annotate(Count("pk")))
    columns: Columns[UnitInContext] = [
        (_("Shelfmark"), lambda unit: unit.shelfmark),
        (_("Title"), lambda unit: unit.title),
        (_("Dates"), lambda unit: unit.date_text),
        (_("Institution"), lambda unit: unit.institution),
        (_("Units"), lambda unit: sizes.get(unit.pk, 1) - 1),
        (_("Identifier"), lambda unit: unit.identifier),
        *staff_columns(),
    ]
    return spreadsheet(request, _("Collections"), columns, units_in_batches(pks, Edition.FULL))
