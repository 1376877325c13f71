"""The list of collections as a spreadsheet, with the filter and the order of its page."""

from django.db.models import Count
from django.http import HttpResponseBase
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.models import Unit
from cataloguing.search.spreadsheet import staff_columns, units_in_batches
from cataloguing.visibility.reading import Edition, UnitInContext
from core.db.bulk import among
from core.spreadsheets.lists import Columns, spreadsheet
from core.text.folding import fold, sort_key
from core.web.http import EditorRequest


@require_safe
def collections_spreadsheet(request: EditorRequest) -> HttpResponseBase:
    words, by_title = fold(request.GET.get("q", "")).split(), request.GET.get("ordnung") == "titel"
    every = Unit.objects.readable_by(request.user).collections().defer("description")
    found = [unit for unit in every if all(word in fold(f"{unit.shelfmark} {unit.title}") for word in words)]
    found.sort(key=lambda unit: ("" if by_title else unit.shelfmark_key, sort_key(unit.title)))
    pks = [unit.pk for unit in found]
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
