"""A branch or a search result as a table whose cells can be edited."""

from operator import itemgetter

from django.http import HttpResponseBase
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.attachments.thumbnails import thumbnails_of
from cataloguing.cells.columns import Column, all_columns
from cataloguing.description.elements import ELEMENTS
from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.search.forms import SearchForm
from cataloguing.store.turns import holder_of_units
from cataloguing.table.listing import (
    PAGE_SIZES,
    TableOptions,
    cells_of,
    columns_named,
    default_columns,
    internal_columns,
    texts_of,
)
from cataloguing.teamwork.drawing import rendered_marks
from cataloguing.teamwork.states import STAGE_CHOICES, stages_by_identifier
from cataloguing.visibility.reading import Edition
from cataloguing.visibility.restrictions import restrictions_on
from core.accounts.rights import Right, may
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of, whole_number


@require_safe
def branch_table(request: EditorRequest, pk: int) -> HttpResponseBase:
    top, arrangement = readable_unit(request, pk), TableOptions.read(request.GET, request.user)
    context = {
        "top": top,
        "collection": top.collection,
        "bulk_url": reverse("cataloguing:bulk_branch", args=[pk]),
        "stage_url": reverse("cataloguing:branch_stage", args=[pk]),
        "shows_depth": not (arrangement.sorted_by or arrangement.is_filtered),
    }
    return _table(request, arrangement.of_branch(top), arrangement, context)


@require_safe
def search_table(request: EditorRequest) -> HttpResponseBase:
    arrangement = TableOptions.read(request.GET, request.user)
    pks = arrangement.of_search(SearchForm.of(request.GET, request.user))
    context: dict[str, object] = {
        "bulk_url": reverse("cataloguing:bulk_search"),
        "stage_url": reverse("cataloguing:search_stage"),
    }
    return _table(request, pks, arrangement, context)


def _table(
    request: EditorRequest, pks: list[int], arrangement: TableOptions, context: dict[str, object]
) -> HttpResponseBase:
    if wants_spreadsheet(request):
        title = str(context.get("top") or _("Search result"))
        return _spreadsheet(request, title, pks, _columns(request, arrangement, pks))
    size = size if (size := whole_number(request.GET.get("t_rows"))) in PAGE_SIZES else PAGE_SIZES[0]
    page, columns = page_of(request, pks, size), _columns(request, arrangement, pks)
    found = Unit.objects.in_bulk(page.object_list)
    units = arrangement.own.of_all(found[pk] for pk in page if pk in found)
    editable = {at for at in {unit.institution_id for unit in units} if may(request.user, Right.DESCRIBE, at)}
    restrictions = restrictions_on(unit.path for unit in units)
    rows = zip(units, cells_of(units, columns), strict=True)
    offered = dict.fromkeys([*all_columns(), *internal_columns(units)])
    own = ("t_filter.", "t_column", "t_rows", "t_stage", "seite")
    context |= {
        "page": page,
        "size": size,
        "sizes": PAGE_SIZES,
        "arrangement": arrangement,
        "lacking": ELEMENTS.get(arrangement.missing),
        "columns": columns,
        "title_place": next((place for place, column in enumerate(columns, 1) if column.key == "title"), 0),
        "heads": [(column, arrangement.filters.get(column, "")) for column in columns],
        "offered": sorted((c for c in offered if c not in columns), key=lambda column: bool(column.only)),
        "rows": [(unit, unit.institution_id in editable, cells, restrictions[unit.path]) for unit, cells in rows],
        "depths": {unit.pk: len(arrangement.own.line(unit.path)) - 1 for unit in units},
        "thumbnails": thumbnails_of(found, Edition.FULL),
        "stages": STAGE_CHOICES,
        "work_marks": rendered_marks(unit.pk for unit in units),
        "may_edit": bool(editable),
        "held_by": holder_of_units(units) if editable else None,
        "kept": [(key, value) for key, values in request.GET.lists() if not key.startswith(own) for value in values],
        "unfiltered": _without(request, "t_filter.", "t_missing", "t_repeated", "t_stage", "seite"),
        "search": _without(request, "t_", "seite"),
    }
    return render(request, "cataloguing/table/table.html", context)


def _spreadsheet(request: EditorRequest, title: str, pks: list[int], shown: list[Column]) -> HttpResponseBase:
    columns: Columns[list[str]] = [
        (label, itemgetter(place)) for place, label in enumerate([*(column.label for column in shown), _("Identifier")])
    ]
    if stages := stages_by_identifier(pks):
        columns = [*columns, (_("State of work"), lambda texts: stages.get(texts[-1], ""))]
    return spreadsheet(request, title, columns, texts_of(pks, shown, OwnVersion(request.user)))


def _columns(request: EditorRequest, arrangement: TableOptions, pks: list[int]) -> list[Column]:
    """Those chosen last, and any that a filter is about."""
    chosen = [column.key for column in columns_named(request.GET.getlist("t_column"))]
    if chosen and chosen != request.session.get("table_columns"):  # saving the session waits for other writers
        request.session["table_columns"] = chosen
    keys = request.session.get("table_columns") or default_columns(pks)
    shelfmark = "shelfmark" if arrangement.only_repeated else ""
    return columns_named([*keys, *(column.key for column in arrangement.filters), arrangement.missing, shelfmark])


def _without(request: EditorRequest, *prefixes: str) -> str:
    parameters = request.GET.copy()
    for key in [key for key in parameters if key.startswith(prefixes)]:
        del parameters[key]
    return parameters.urlencode()
