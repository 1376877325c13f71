"""The tree of places, a place's page, and their dialogs."""

from functools import reduce
from typing import Any, NamedTuple

from django import forms
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from cataloguing.models.stacks import StoragePlace
from cataloguing.operations import edit_storage_places as operations
from cataloguing.stacks.finding import boxes_for, places_for
from cataloguing.stacks.forms import AddPlacesForm, MergeForm, PlaceForm
from cataloguing.stacks.metres import ShelfMetres, metres_by_place
from cataloguing.stacks.places import Places
from cataloguing.stacks.shelf_list import listed
from cataloguing.stacks.views.box_lists import download_list, list_context
from cataloguing.stacks.views.scanning import could_go_to, last_opened, note_opened
from cataloguing.tracked.storage_places import STORAGE_PLACES
from core.accounts.rights import Right, institutions_for, require
from core.history.notices import notify
from core.history.trash import refuse_if_in_trash
from core.models import Institution
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted, whole_number
from core.web.merging_form import locked_if_posted

_MOST_SHOWN, _DEEPEST_INDENT = 60, 4


class _Row(NamedTuple):
    place: StoragePlace
    text: str
    depth: int
    places_within: int
    total: ShelfMetres


@require_safe
def stacks(request: EditorRequest) -> HttpResponseBase:
    institution = _institution(request, Right.READ)
    places = Places(institution.pk)
    totals = metres_by_place(institution.pk, places)
    rows = _tree(places, totals, None)
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Stacks"), _columns(), rows)
    context = {
        "institution": institution,
        "institutions": list(institutions_for(request.user)),
        "tree": _upper_levels(rows),
        "placeless": totals[None],
        "total": reduce(ShelfMetres.plus, (totals[top.pk] for top in places.children(None)), totals[None]),
    }
    return render(request, "cataloguing/stacks/stacks.html", context)


@require_safe
def place(request: EditorRequest, pk: int) -> HttpResponseBase:
    found = place_of(request, pk)
    if wants_spreadsheet(request):
        return download_list(request, ort=pk)
    places = Places(found.institution_id)
    totals = metres_by_place(found.institution_id, places)
    scanned = listed(boxes_for(request.user).filter(pk=last_opened(request, "box"), institution=found.institution_id))
    context = list_context(request, ort=pk) | {
        "place": found,
        "above": places.line(found.parent_id),
        "tree": _upper_levels(_tree(places, totals, pk)),
        "is_empty": not totals[pk].boxes,
        "scanned": next((row for row in scanned if could_go_to(row.box, pk, places)), None),
    }
    return note_opened(request, render(request, "cataloguing/stacks/place.html", context), "place", pk)


def add(request: EditorRequest, pk: int | None = None) -> HttpResponse:
    parent = place_of(request, pk, Right.DESCRIBE) if pk else None
    institution = parent.institution_id if parent else _institution(request, Right.DESCRIBE).pk
    form, back = AddPlacesForm(posted(request), parent), _address(institution, pk)
    if form.is_valid():
        with refusal_shown_in(form):
            added = operations.add_places(institution, pk, form.names_read, form.cleaned_data["kind"], by=request.user)
            text = ngettext("%(count)s place has been added.", "%(count)s places have been added.", len(added))
            rest = _("The others were there already.") if len(added) < len(set(form.names_read)) else ""
            notify(request, f"{text % {'count': len(added)}} {rest}".strip())
            return go_to(request, back)
    title = _("Add places in “%(name)s”") % {"name": parent} if parent else _("Add places")
    return _dialog(request, form, back, title=title, button=_("Add places"))


def edit(request: EditorRequest, pk: int) -> HttpResponse:
    with locked_if_posted(request):
        found = place_of(request, pk, Right.DESCRIBE)
        form = PlaceForm(posted(request), found, Places(found.institution_id))
        if form.is_valid():
            with refusal_shown_in(form):
                stored = operations.edit_place(found, form.changes(), by=request.user)
                notify(request, _("“%(name)s” has been saved.") % {"name": stored})
                return go_to(request, STORAGE_PLACES.url(pk))
    hint = _("Its boxes and the places within it go along. Printed codes stay valid.")
    return _dialog(request, form, STORAGE_PLACES.url(pk), title=_("Rename or move"), button=_("Save"), hint=hint)


def merge(request: EditorRequest, pk: int) -> HttpResponse:
    found = place_of(request, pk, Right.DELETE)
    form = MergeForm(posted(request), found, Places(found.institution_id))
    if form.is_valid():
        with refusal_shown_in(form):
            heir = operations.merge_places(found, form.cleaned_data["into"], by=request.user)
            notify(request, _("“%(name)s” has been merged into “%(heir)s”.") % {"name": found, "heir": heir})
            return go_to(request, STORAGE_PLACES.url(heir.pk))
    title = _("Merge “%(name)s” into another place") % {"name": found}
    hint = _("Its boxes and places go to the one that stays. This one goes to the trash, and its label is void.")
    return _dialog(request, form, STORAGE_PLACES.url(pk), title=title, button=_("Merge"), hint=hint)


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    found = place_of(request, pk)
    operations.delete_place(found, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": found})
    return redirect(_address(found.institution_id, found.parent_id))


def place_of(request: EditorRequest, pk: int, right: Right = Right.READ) -> StoragePlace:
    if not (found := places_for(request.user).filter(pk=pk).first()):
        refuse_if_in_trash(STORAGE_PLACES.name, pk, by=request.user)
        raise Http404
    require(request.user, right, found.institution_id)
    return found


def _institution(request: EditorRequest, right: Right) -> Institution:
    require(request.user, right)
    own = institutions_for(request.user, right)
    if pk := whole_number(request.GET.get("institution")):
        return get_object_or_404(own, pk=pk)
    if first := own.filter(pk__in=list(request.user.roles)).first() or own.first():
        return first
    raise Http404


def _address(institution_id: int, pk: int | None) -> str:
    return STORAGE_PLACES.url(pk) if pk else f"{reverse('cataloguing:stacks')}?institution={institution_id}"


def _dialog(request: EditorRequest, form: forms.Form, back: str, **texts: Any) -> HttpResponse:
    return form_page(request, "cataloguing/stacks/dialog.html", form, back=back, **texts)


def _tree(places: Places, totals: dict[int | None, ShelfMetres], top: int | None) -> list[_Row]:
    above = len(places.line(top)) + 1
    return [
        _Row(one, places.text(one.pk), len(places.line(one.pk)) - above, len(places.children(one.pk)), totals[one.pk])
        for one in places.below(top)
    ]


def _upper_levels(rows: list[_Row]) -> list[_Row]:
    """As many whole levels as can be taken in at a glance. The rest is on the pages of those places."""
    for depth in range(_DEEPEST_INDENT, 0, -1):
        if len(shown := [row for row in rows if row.depth <= depth]) <= _MOST_SHOWN:
            return shown
    return [row for row in rows if not row.depth]


def _columns() -> Columns[_Row]:
    return [
        (_("Place in the stacks"), lambda row: row.text),
        (_("Kind"), lambda row: row.place.get_kind_display()),
        (_("Boxes"), lambda row: row.total.boxes),
        (_("Shelf metres"), lambda row: row.total.metres),
        (_("Boxes without a size"), lambda row: row.total.without_size),
    ]
