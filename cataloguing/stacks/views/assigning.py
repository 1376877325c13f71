"""The dialogs that put units into a box, and renumber a box."""

from django.http import HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_http_methods

from cataloguing.arranging.parameters import parameters
from cataloguing.editor.fetching import writable_unit
from cataloguing.models import Unit
from cataloguing.operations.assign_box import assign_box, checked_name, units_between
from cataloguing.operations.renumber_box import renumber_box
from cataloguing.stacks import jobs
from cataloguing.stacks.box_forms import AssignForm, AssignRangeForm, BoxNameForm
from cataloguing.stacks.finding import boxes_for
from cataloguing.stacks.numbering import name_of
from cataloguing.tree.selection import selected_units
from core.accounts.rights import Right, require
from core.db.turns import is_many
from core.history.notices import notify
from core.jobs import start_job
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, own_path, posted

dialog = require_http_methods(["GET", "POST"])
_TEMPLATE = "cataloguing/stacks/dialog.html"


@dialog
def of_selection(request: EditorRequest) -> HttpResponse:
    require(request.user, Right.DESCRIBE)
    keys = ",".join(parameters(request).getlist("units"))
    units = selected_units(keys, request.user)
    require(request.user, Right.DESCRIBE, units[0].institution_id)
    form, back = AssignForm(posted(request), units[0], request.user), _way_back(request, units[0].get_absolute_url())
    if form.is_valid():
        with refusal_shown_in(form):
            return _assign(request, form, [unit.pk for unit in units], units[0], back)
    title = ngettext("Put %(count)s unit into a box", "Put %(count)s units into a box", len(units))
    title %= {"count": number_format(len(units), force_grouping=True)}
    if len(units) == 1:
        title = _("Put “%(title)s” into a box") % {"title": units[0]}
    return _dialog(request, form, title, back, carried={"units": keys})


@dialog
def of_range(request: EditorRequest, pk: int) -> HttpResponse:
    collection = writable_unit(request, pk).collection
    form = AssignRangeForm(posted(request), collection, request.user)
    back = _way_back(request, reverse("cataloguing:boxes", args=[collection.pk]))
    if form.is_valid():
        with refusal_shown_in(form):
            pks = units_between(collection, form.cleaned_data["first"], form.cleaned_data["last"])
            return _assign(request, form, pks, collection, back)
    return _dialog(request, form, _("Put a range of shelfmarks into a box"), back)


@dialog
def renumber(request: EditorRequest, pk: int) -> HttpResponse:
    box = get_object_or_404(boxes_for(request.user), pk=pk)
    require(request.user, Right.PUBLISH, box.institution_id)
    form, back = BoxNameForm(posted(request), name_of(box)), reverse("cataloguing:box", args=[pk])
    if form.is_valid():
        with refusal_shown_in(form):
            renamed = renumber_box(box, form.name, by=request.user)
            notify(request, _("%(former)s is now %(box)s.") % {"former": box, "box": renamed})
            return go_to(request, back)
    hint = _("The number changes in all units that name this box. Its place, its size and its QR code stay.")
    title = _("Renumber %(box)s") % {"box": box}
    return form_page(request, _TEMPLATE, form, title=title, button=_("Save"), hint=hint, back=back)


def _dialog(request: EditorRequest, form: AssignForm, title: str, back: str, **context: object) -> HttpResponse:
    hint = _("All that lies in these units goes along, unless it names a box of its own.")
    return form_page(
        request, _TEMPLATE, form, title=title, button=_("Put into the box"), hint=hint, back=back, **context
    )


def _assign(request: EditorRequest, form: AssignForm, pks: list[int], first: Unit, back: str) -> HttpResponse:
    name, numbered_in = checked_name(form.name), form.cleaned_data.get("numbered_in")
    if is_many(len(pks)):
        job = start_job(
            jobs.assign,
            title=f"{_('Put into a box')}: {name}",
            by=request.user,
            institution_id=first.institution_id,
            pks=pks,
            name=list(name),
            numbered_in=numbered_in,
            back=back,
            units=len(pks),
        )
        return go_to(request, job.get_absolute_url())
    left = assign_box(pks, name, by=request.user, numbered_in=numbered_in)
    notify(request, jobs.assigned_message(len(pks), name, left))
    return go_to(request, back)


def _way_back(request: EditorRequest, otherwise: str) -> str:
    """The page over which the dialog stands shows boxes too, so it is loaded anew."""
    return own_path(request.htmx.current_url_abs_path or "") or otherwise
