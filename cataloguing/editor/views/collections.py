"""The list of collections, the form for a new one, and the history of each."""

from dataclasses import replace

from django.db.models import Count
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe

from cataloguing.description.elements import ELEMENTS
from cataloguing.editor.fetching import readable_unit
from cataloguing.editor.forms import description_form
from cataloguing.editor.presets import arrangements
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_collection
from cataloguing.search.spreadsheet import staff_columns, units_in_batches
from cataloguing.visibility.reading import Edition, UnitInContext
from cataloguing.visibility.restrictions import restrictions_on
from core.accounts.rights import Right, institutions_for, require
from core.db.bulk import among
from core.elements.declaration import table
from core.errors import Refused
from core.history.reading import of_collection
from core.history.views.history import history_page
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.text.folding import fold, sort_key, words
from core.vocabularies.actor_roles import CREATOR
from core.web.http import EditorRequest, page_of, saved, whole_number

FIRST_ELEMENTS = table(
    [
        replace(ELEMENTS["title"], help=_("For example “Nachlass Erna Muster”.")),
        ELEMENTS["shelfmark"],
        ELEMENTS["holding_type"],
        replace(ELEMENTS["actors"], label=_("Creator"), help=_("The person, family or body whose papers these are.")),
    ]
)


def collections_matching(request: EditorRequest, listed: list[Unit]) -> list[Unit]:
    """Those that have each word of the list's filter in their shelfmark or title."""
    for word in set(words(request.GET.get("q", "")[:300])):
        listed = [unit for unit in listed if word in fold(f"{unit.shelfmark} {unit.title}")]
    return listed


@require_safe
def collections(request: EditorRequest) -> HttpResponseBase:
    every = list(
        Unit.objects.readable_by(request.user).collections().defer("description").select_related("institution")
    )
    by_title = request.GET.get("ordnung") == "titel"
    listed = sorted(
        collections_matching(request, every),
        key=lambda unit: ("" if by_title else unit.shelfmark_key, sort_key(unit.title)),
    )
    if wants_spreadsheet(request):
        return _spreadsheet(request, [unit.pk for unit in listed])
    page = page_of(request, listed, 100)
    sizes, restrictions = _sizes_of([unit.pk for unit in page]), restrictions_on(unit.path for unit in page)
    context = {
        "page": page,
        "rows": [(unit, sizes.get(unit.pk, 0), restrictions[unit.path]) for unit in page],
        "has_any": bool(every),
        "by_title": by_title,
        "shows_institution": len({unit.institution_id for unit in every}) > 1,
    }
    return render(request, "cataloguing/editor/collections.html", context)


def _sizes_of(pks: list[int]) -> dict[int, int]:
    """The number of units below each. Their roots are finished, so the index of collections alone can answer."""
    counts = Unit.stored.filter(collection__in=among(pks)).values_list("collection").annotate(Count("pk"))
    return {pk: count - 1 for pk, count in counts}


def _spreadsheet(request: EditorRequest, pks: list[int]) -> HttpResponseBase:
    sizes = _sizes_of(pks)
    columns: Columns[UnitInContext] = [
        (_("Shelfmark"), lambda unit: unit.shelfmark),
        (_("Title"), lambda unit: unit.title),
        (_("Dates"), lambda unit: unit.date_text),
        (_("Institution"), lambda unit: unit.institution),
        (_("Units"), lambda unit: sizes.get(unit.pk, 0)),
        (_("Identifier"), lambda unit: unit.identifier),
        *staff_columns(),
    ]
    return spreadsheet(request, _("Collections"), columns, units_in_batches(pks, Edition.FULL))


@require_http_methods(["GET", "HEAD", "POST"])
def new_collection(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    institutions = sorted(institutions_for(request.user, Right.DESCRIBE), key=lambda i: i.pk not in request.user.roles)
    if not institutions:
        raise Refused(_("There is no institution yet to hold a collection. An administrator can add one."))
    wanted = whole_number(request.POST.get("institution"))
    institution = next((i for i in institutions if i.pk == wanted), institutions[0])
    offered, chosen = arrangements(), request.POST.get("arrangement", "persons")
    initial = {"actors": [{"roles": [CREATOR]}], "holding_type": [{"text": "Nachlass"}]}
    form = description_form(request.user, FIRST_ELEMENTS, request.POST or None, initial=initial, draft="collection")
    if form.is_valid():
        headings = offered[chosen].headings if chosen in offered else []
        with form.showing_refusal():
            unit = add_collection(institution, form.changes(), by=request.user, arrangement=headings)
            return saved(redirect(unit), unit.get_absolute_url())
    context = {
        "form": form,
        "institutions": institutions,
        "institution": institution,
        "arrangements": offered.items(),
        "chosen": chosen,
    }
    return render(request, "cataloguing/editor/new_collection.html", context, status=form.status)


@require_safe
def collection_history(request: EditorRequest, pk: int) -> HttpResponseBase:
    collection = readable_unit(request, pk).collection
    return history_page(request, of_collection(collection.pk), "cataloguing/editor/history.html", collection=collection)
