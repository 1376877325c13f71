"""Moving the selected units: a step at a time, by a drag, or to a place chosen in a dialog."""

from collections.abc import Sequence

from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import trigger_client_event

from cataloguing.arranging.parameters import selection, tree_changed
from cataloguing.description.levels import RANK
from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Unit
from cataloguing.operations.move_units import indent_units, move_beside, move_units, outdent_units, shift_units
from core.accounts.rights import Right, institutions_for
from core.history.notices import notify
from core.text.folding import sort_key
from core.web.http import EditorRequest, go_to, page_of, whole_number


@require_POST
def shift(request: EditorRequest, *, down: bool) -> HttpResponse:
    units = selection(request)
    if shift_units(units, by=request.user, down=down):
        return _moved(request, units)
    text = _("It cannot go further in this direction.")
    return trigger_client_event(HttpResponse(status=204), "site:announce", {"text": text})


@require_POST
def indent(request: EditorRequest, *, outwards: bool) -> HttpResponse:
    units = selection(request)
    (outdent_units if outwards else indent_units)(units, by=request.user)
    return _moved(request, units)


@require_http_methods(["GET", "POST"])
def move(request: EditorRequest) -> HttpResponse:
    units = selection(request)
    if request.method == "GET":
        return _destinations(request, units)
    target, place = readable_unit(request, whole_number(request.POST.get("target"))), request.POST.get("place")
    current = Unit.objects.filter(pk=whole_number(request.POST.get("current"))).first()
    if place in ("before", "after"):
        move_beside(units, target, by=request.user, before=place == "before")
    else:
        move_units(units, target, by=request.user, first=place == "first")
    response = _moved(request, units)
    if current and current.collection_id != target.collection_id and any(map(current.is_within, units)):
        return go_to(request, current.get_absolute_url())
    return response


def _moved(request: EditorRequest, units: Sequence[Unit]) -> HttpResponse:
    text = _("“%(title)s” has been moved.") if len(units) == 1 else _("%(count)s units have been moved.")
    notify(request, text % {"title": units[0], "count": len(units)})
    return tree_changed(reveal=[units[0].pk, units[-1].pk])


def _destinations(request: EditorRequest, units: Sequence[Unit]) -> HttpResponse:
    """One level of the tree at a time; above the collections, a list of them."""
    at = whole_number(request.GET["at"]) if "at" in request.GET else units[0].parent_id
    place = readable_unit(request, at) if at else None
    query = request.GET.get("q", "").strip()[:200]
    page = page_of(request, _choices(request, place, query), 30)
    highest = min(RANK[unit.level] for unit in units)
    moving = {unit.pk for unit in units}
    context = {
        "units": units,
        "keys": request.GET["units"],
        "current": whole_number(request.GET.get("current")),
        "place": place,
        "trail": place.ancestors() if place else [],
        "fits": place is not None and RANK[place.level] <= highest,
        "query": query,
        "page": page,
        "parents": Unit.objects.parents_among(unit.pk for unit in page),
        "choices": [(unit, unit.pk in moving, RANK[unit.level] <= highest) for unit in page],
    }
    return render(request, "cataloguing/arranging/_move.html", context)


def _choices(request: EditorRequest, place: Unit | None, query: str) -> QuerySet[Unit]:
    if place:
        choices = Unit.objects.children_of(place.pk)
    else:
        writable = institutions_for(request.user, Right.DESCRIBE)
        choices = Unit.objects.collections().filter(institution__in=writable).order_by("shelfmark_key", "title", "pk")
    if query:
        choices = choices.filter(Q(title__icontains=query) | Q(shelfmark_key__startswith=sort_key(query) or "-"))
    return choices.defer("description")
