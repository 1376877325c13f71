"""A box's page, and the dialogs that move boxes and give them a size."""

from collections.abc import Callable
from typing import Any

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext, pgettext
from django.views.decorators.http import require_POST, require_safe

from cataloguing.conservation.reach import barred_among
from cataloguing.models import Unit
from cataloguing.operations.delete_box import delete_box
from cataloguing.operations.move_boxes import move_boxes, refuse_too_many, size_boxes
from cataloguing.stacks.contents import collections_of
from cataloguing.stacks.finding import boxes_for, chosen_boxes
from cataloguing.stacks.forms import MoveForm, SizeForm
from cataloguing.stacks.inventory import units_in
from cataloguing.stacks.places import Places
from cataloguing.stacks.shelf_list import ListedBox, listed
from cataloguing.stacks.views.scanning import could_go_to, last_opened, note_opened
from cataloguing.tracked.storage_places import STORAGE_PLACES
from cataloguing.visibility.restrictions import restrictions_on
from core.accounts.rights import Right, require
from core.db.bulk import among
from core.errors import Refused
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, own_path, page_of, posted, whole_number

_DEEPEST_INDENT = 4


@require_safe
def box(request: EditorRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(boxes_for(request.user), pk=pk)
    places, page = Places(found.institution_id), page_of(request, units_in([pk])[pk], 100)
    units = Unit.objects.readable_by(request.user).defer("description").in_bulk([inside.pk for inside in page])
    shown = [(units[one.pk], min(one.depth, _DEEPEST_INDENT)) for one in page if one.pk in units]
    restrictions = restrictions_on(unit.path for unit in units.values())
    scanned = last_opened(request, "place")
    context = {
        "row": ListedBox(found, found.institution, places.text(found.place_id), collections_of([found])[pk]),
        "page": page,
        "units": [(unit, depth, restrictions[unit.path]) for unit, depth in shown],
        "barred": barred_among({unit.pk: unit.path for unit in units.values()}),
        "form": MoveForm(None, places),
        "has_places": bool(places.by_pk),
        "scanned": (scanned, places.text(scanned)) if could_go_to(found, scanned, places) else None,
    }
    return note_opened(request, render(request, "cataloguing/stacks/box.html", context), "box", pk)


def move(request: EditorRequest) -> HttpResponse:
    rows = _rows(request)
    institution = rows[0].institution.pk
    places = Places(institution)
    form = MoveForm(posted(request), places)
    if form.is_valid():
        with refusal_shown_in(form):
            count = len(move_boxes(institution, _seen(request), form.value, by=request.user))
            text = ngettext(
                "%(count)s box has been moved: %(place)s", "%(count)s boxes have been moved: %(place)s", count
            )
            return _done(request, count, text % {"count": count, "place": places.text(form.value) or _("(no place)")})
    texts = {"title": _("Move boxes"), "button": pgettext("boxes", "Move"), "has_no_places": not places.by_pk}
    return _dialog(request, form, rows, lambda row: row.box.place_id, **texts)


def size(request: EditorRequest) -> HttpResponse:
    rows, form = _rows(request), SizeForm(posted(request))
    if form.is_valid():
        with refusal_shown_in(form):
            count = len(size_boxes(rows[0].institution.pk, _seen(request), form.value, by=request.user))
            text = ngettext(
                "The size of %(count)s box has been set.", "The size of %(count)s boxes has been set.", count
            )
            return _done(request, count, text % {"count": count})
    return _dialog(request, form, rows, lambda row: row.box.width, title=_("Size of the boxes"), button=_("Save"))


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    found = get_object_or_404(boxes_for(request.user), pk=pk)
    delete_box(found, by=request.user)
    notify(request, _("“%(name)s” has been deleted.") % {"name": found})
    return redirect(STORAGE_PLACES.url(found.place_id) if found.place_id else "cataloguing:shelf_list")


def _rows(request: EditorRequest) -> list[ListedBox]:
    """A form that is sent names its boxes itself, so one that has joined the list meanwhile is left alone."""
    if request.method != "POST":
        rows = chosen_boxes(request.user, request.GET)
    elif not (rows := listed(boxes_for(request.user).filter(pk__in=among(_seen(request).keys())))):
        raise Refused(_("Choose at least one box."))
    require(request.user, Right.DESCRIBE, rows[0].institution.pk)
    return rows


def _seen(request: EditorRequest) -> dict[int, int | None]:
    """From one field such as `7:3 8:`, since a request may have only so many."""
    pairs = request.POST.get("seen", "").split()
    refuse_too_many(len(pairs))
    return {whole_number(pk): whole_number(value) or None for pk, _colon, value in (p.partition(":") for p in pairs)}


def _dialog(
    request: EditorRequest,
    form: MoveForm | SizeForm,
    rows: list[ListedBox],
    value_of: Callable[[ListedBox], int | None],
    **context: Any,
) -> HttpResponse:
    """Only a form that has told of a colleague's change may overrule it."""
    seen = " ".join(f"{row.box.pk}:{value_of(row) or ''}" for row in rows)
    if form.errors and not form.non_field_errors():
        seen = request.POST["seen"]
    context |= {"rows": rows, "carried": {"seen": seen}, "back": _way_back(request)}
    return form_page(request, "cataloguing/stacks/box_dialog.html", form, **context)


def _done(request: EditorRequest, count: int, text: str) -> HttpResponse:
    notify(request, text if count else _("Nothing had to be changed."))
    return go_to(request, _way_back(request))


def _way_back(request: EditorRequest) -> str:
    return own_path(request.GET.get("zurueck", "")) or reverse("cataloguing:shelf_list")
