"""A branch or a search result as a table whose cells can be edited."""

import json
from typing import Any

from django.http import HttpResponse, JsonResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from cataloguing.arranging.table import MOST_COLUMNS, Arrangement, cells_of, columns_named, default_columns
from cataloguing.cells import Column, all_columns, column_named
from cataloguing.elements import ELEMENTS
from cataloguing.models import Unit
from cataloguing.operations.edit_cells import CellEdit, edit_cells
from cataloguing.search.editor import editor_search
from cataloguing.views.fetching import readable_unit
from core.bulk import among
from core.errors import Invalid, Refused
from core.history.notices import notify
from core.http import EditorRequest, page_of
from core.numbers import whole_number
from core.rights import Right, may

PAGE_SIZES = (100, 500)
_MOST_EDITS = max(PAGE_SIZES) * MOST_COLUMNS


@require_safe
def branch_table(request: EditorRequest, pk: int) -> HttpResponse:
    top, arrangement = readable_unit(request, pk), Arrangement.read(request.GET)
    context = {
        "top": top,
        "collection": top.collection,
        "bulk_url": reverse("cataloguing:bulk_branch", args=[pk]),
        "shows_depth": not (arrangement.sorted_by or arrangement.is_filtered),
    }
    return _table(request, arrangement.of_branch(top), arrangement, context)


@require_safe
def search_table(request: EditorRequest) -> HttpResponse:
    arrangement = Arrangement.read(request.GET)
    pks = arrangement.of_units(editor_search(request.user, request.GET))
    return _table(request, pks, arrangement, {"bulk_url": reverse("cataloguing:bulk_search")})


@require_POST
def save_cells(request: EditorRequest) -> HttpResponse:
    """Takes `edits`, a list of `[pk, column, seen, text]`, and answers with the rows as they are now."""
    edits, problems = _edits(request.POST.get("edits", "")), []
    try:
        edit_cells(edits, by=request.user)
    except Invalid as invalid:
        problems = [{"pk": p.index, "column": p.element, "message": p.message} for p in invalid.problems]
    else:
        text = ngettext("%(count)s cell has been saved.", "%(count)s cells have been saved.", len(edits))
        notify(request, text % {"count": len(edits)})
    units = list(Unit.objects.readable_by(request.user).filter(pk__in=among([edit.pk for edit in edits])))
    columns = columns_named(request.POST.getlist("column"))
    rows = {unit.pk: cells for unit, cells in zip(units, cells_of(units, columns), strict=True)}
    return JsonResponse({"rows": rows, "problems": problems}, status=422 if problems else 200)


def _edits(text: str) -> list[CellEdit]:
    try:
        sent = json.loads(text)
    except (ValueError, RecursionError):
        sent = None
    edits = [_edit(entry) for entry in sent] if isinstance(sent, list) and len(sent) <= _MOST_EDITS else []
    if not edits or not all(edits):
        raise Refused(_("The table sent something unreadable. Copy your text and reload the page."))
    return list(filter(None, edits))


def _edit(entry: object) -> CellEdit | None:
    match entry:
        case [str(pk), str(key), str(seen), str(text)] if column := column_named(key):
            return CellEdit(whole_number(pk), column, seen, text)
    return None


def _table(request: EditorRequest, pks: list[int], arrangement: Arrangement, context: dict[str, Any]) -> HttpResponse:
    size = size if (size := whole_number(request.GET.get("t_rows"))) in PAGE_SIZES else PAGE_SIZES[0]
    page, columns = page_of(request, pks, size), _columns(request, arrangement, pks)
    found = Unit.objects.in_bulk(page.object_list)
    units = [found[pk] for pk in page if pk in found]
    editable = {at for at in {unit.institution_id for unit in units} if may(request.user, Right.DESCRIBE, at)}
    own = ("t_filter.", "t_column", "t_rows", "seite")
    context |= {
        "page": page,
        "size": size,
        "sizes": PAGE_SIZES,
        "arrangement": arrangement,
        "lacking": ELEMENTS.get(arrangement.missing),
        "columns": columns,
        "title_place": next((place for place, column in enumerate(columns, 1) if column.key == "title"), 0),
        "heads": [(column, arrangement.filters.get(column, "")) for column in columns],
        "offered": sorted((c for c in all_columns() if c not in columns), key=lambda column: bool(column.only)),
        "rows": [(u, u.institution_id in editable, c) for u, c in zip(units, cells_of(units, columns), strict=True)],
        "may_edit": bool(editable),
        "kept": [(key, value) for key, values in request.GET.lists() if not key.startswith(own) for value in values],
        "unfiltered": _without(request, "t_filter.", "t_missing", "t_repeated", "seite"),
        "search": _without(request, "t_", "seite"),
    }
    return render(request, "cataloguing/arranging/table.html", context)


def _columns(request: EditorRequest, arrangement: Arrangement, pks: list[int]) -> list[Column]:
    """Those chosen last, and any that a filter is about."""
    if chosen := [column.key for column in columns_named(request.GET.getlist("t_column"))]:
        request.session["table_columns"] = chosen
    keys = request.session.get("table_columns") or default_columns(pks)
    shelfmark = "shelfmark" if arrangement.only_repeated else ""
    return columns_named([*keys, *(column.key for column in arrangement.filters), arrangement.missing, shelfmark])


def _without(request: EditorRequest, *prefixes: str) -> str:
    parameters = request.GET.copy()
    for key in [key for key in parameters if key.startswith(prefixes)]:
        del parameters[key]
    return parameters.urlencode()
