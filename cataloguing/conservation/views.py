"""The conservation list, the form for a note, and the panes that show the notes of a unit or a box."""

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import trigger_client_event

from cataloguing.conservation.forms import NoteFilter, NoteForm
from cataloguing.conservation.listing import columns, stated
from cataloguing.conservation.reach import notes_for
from cataloguing.editor.fetching import readable_unit, writable_unit
from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Box
from cataloguing.operations import note_conservation as operations
from cataloguing.tracked.conservation import CONSERVATION_NOTES
from core.accounts.rights import Right, institutions_for, may, require
from core.history.notices import notify
from core.spreadsheets.lists import spreadsheet, wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, close_dialog, form_page, page_of, posted, saved
from core.web.merging_form import locked_if_posted

form_view = require_http_methods(["GET", "HEAD", "POST"])


@require_safe
def conservation(request: EditorRequest) -> HttpResponseBase:
    filters = NoteFilter(request.GET, request.user)
    entries = filters.entries()
    if wants_spreadsheet(request) and filters.is_valid():
        return spreadsheet(request, _("Conservation"), columns(), entries)
    return render(
        request, "cataloguing/conservation/list.html", {"filters": filters, "page": page_of(request, entries)}
    )


@require_safe
def pane_of_unit(request: EditorRequest, pk: int) -> HttpResponse:
    unit = readable_unit(request, pk)
    context = {"unit": unit, "conservation": notes_for(unit.path), "is_redrawn": True}
    return render(request, "cataloguing/conservation/_of_unit.html", context)


@require_safe
def pane_of_box(request: EditorRequest, pk: int) -> HttpResponse:
    return render(request, "cataloguing/conservation/_box_redrawn.html", {"box": _box(request, pk)})


@form_view
def on_unit(request: EditorRequest, pk: int) -> HttpResponse:
    return _form(request, ConservationNote(unit=writable_unit(request, pk)))


@form_view
def on_box(request: EditorRequest, pk: int) -> HttpResponse:
    box = _box(request, pk)
    require(request.user, Right.DESCRIBE, box.institution_id)
    return _form(request, ConservationNote(box=box))


@form_view
def edit(request: EditorRequest, pk: int) -> HttpResponse:
    """The history links here, so those who only read are shown the note in the list."""
    with locked_if_posted(request):
        note = _note(request, pk)
        if request.method != "POST" and not may(request.user, Right.DESCRIBE, note.about.institution_id):
            return redirect(
                f"{reverse('cataloguing:conservation')}?stand=alle&bestand={CONSERVATION_NOTES.scope(note)}"
            )
        return _form(request, note)


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    operations.delete_note(_note(request, pk), by=request.user)
    notify(request, _("The conservation note has been deleted."))
    return _changed(request)


def _form(request: EditorRequest, note: ConservationNote) -> HttpResponse:
    form = NoteForm(posted(request), note, request.user)
    if form.is_valid():
        with refusal_shown_in(form):
            if note.pk:
                as_restoration = form.cleaned_data.get("as_restoration", False)
                stored = operations.edit_note(note, form.changes(), by=request.user, as_restoration=as_restoration)
            else:
                stored = operations.add_note(note.about, form.changes(), by=request.user)
            notify(request, _("The conservation note has been saved."))
            return saved(_changed(request), stored.get_absolute_url())
    described = {name: stated(note, name) for name in ("condition", "restoration")}
    draft = f"conservation-{note.pk}" if note.pk else f"conservation-on-{note.unit_id or 0}-{note.box_id or 0}"
    return form_page(request, "cataloguing/conservation/note.html", form, note=note, draft=draft, **described)


def _changed(request: EditorRequest) -> HttpResponse:
    """A page with scripts redraws only what shows the notes, which leaves a unit's open form alone."""
    if not request.htmx:
        return redirect("cataloguing:conservation")
    return trigger_client_event(close_dialog("conservation-changed"), "tree-changed", {})


def _note(request: EditorRequest, pk: int) -> ConservationNote:
    return get_object_or_404(CONSERVATION_NOTES.rows_for(request.user), pk=pk)


def _box(request: EditorRequest, pk: int) -> Box:
    return get_object_or_404(Box, pk=pk, institution__in=institutions_for(request.user))
