"""Moving the selected units: a step at a time, by a drag, or to a place chosen in a dialog."""

from collections.abc import Sequence

from django.contrib import messages
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST
from django_htmx.http import trigger_client_event

from cataloguing.accessions.moves import warning_of_lost_accessions
from cataloguing.arranging.parameters import selection, tree_changed
from cataloguing.description.levels import RANK
from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Unit
from cataloguing.models.stacks import Box
from cataloguing.operations.move_units import indent_units, move_beside, move_units, outdent_units, shift_units
from cataloguing.stacks.contents import boxes_of
from cataloguing.stacks.whereabouts import note_of_kept_boxes
from cataloguing.store.units import load_units
from cataloguing.visibility.closure import today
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
    operation = outdent_units if outwards else indent_units
    boxes = boxes_of(units)
    operation(units, by=request.user)
    response = _moved(request, units)
    _warn_of_other_boxes(request, boxes)
    return response


@require_http_methods(["GET", "POST"])
def move(request: EditorRequest) -> HttpResponse:
    units = selection(request)
    if request.method == "GET":
        return _destinations(request, units)
    target, place = readable_unit(request, whole_number(request.POST.get("target"))), request.POST.get("place")
    current = Unit.objects.filter(pk=whole_number(request.POST.get("current"))).first()
    boxes = boxes_of(units)
    if place in ("before", "after"):
        move_beside(units, target, by=request.user, before=place == "before")
    else:
        move_units(units, target, by=request.user, first=place == "first")
    response = _moved(request, units)
    _warn_of_other_boxes(request, boxes)
    if current and current.collection_id != target.collection_id and any(map(current.is_within, units)):
        return go_to(request, current.get_absolute_url())
    return response


def _moved(request: EditorRequest, units: Sequence[Unit]) -> HttpResponse:
    text = _("“%(title)s” has been moved.") if len(units) == 1 else _("%(count)s units have been moved.")
    notify(request, text % {"title": units[0], "count": len(units)})
    _warn_of_disclosure(request, units)
    if warning := warning_of_lost_accessions(units):
        messages.warning(request, warning)
    if note := note_of_kept_boxes(units):
        messages.info(request, note)
    return tree_changed(reveal=[units[0].pk, units[-1].pk])


def _warn_of_disclosure(request: EditorRequest, units: Sequence[Unit]) -> None:
    """`units` are as they were before the move, when what they lay in may have hidden or closed them."""
    day = today()
    guarded = [unit for unit in units if max(unit.hidden_until, unit.closed_until) >= day]
    now = load_units(unit.pk for unit in guarded)
    pairs = [(unit, now[unit.pk]) for unit in guarded if unit.pk in now]
    if any(new.hidden_until < day <= old.hidden_until for old, new in pairs):
        messages.warning(request, _("Take care: what was hidden in its former place is public in the new one."))
    if any(new.closed_until < day <= old.closed_until for old, new in pairs):
        messages.warning(request, _("Take care: the closure period of the former place no longer applies."))


def _warn_of_other_boxes(request: EditorRequest, former: dict[int, list[Box]]) -> None:
    """A unit leaves a loose folder that it had from above, and its box if it goes to another institution."""
    now = boxes_of(load_units(pk for pk, boxes in former.items() if boxes).values())
    left = list(dict.fromkeys(box for pk, boxes in now.items() for box in former[pk] if box not in boxes))
    if left:
        text = _(
            "Take care: what was moved no longer counts as lying in %(boxes)s, and a mark “Not to be issued” there "
            "no longer holds for it. Unless you repack it, use “Put into a box …”."
        )
        messages.warning(request, text % {"boxes": ", ".join(map(str, left[:5]))})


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
