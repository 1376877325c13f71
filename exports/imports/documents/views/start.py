"""The page on which an old finding aid is uploaded or pasted, with the lists and layouts that are there."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from cataloguing.models import Unit
from core.accounts.rights import Right, require
from core.jobs import start_job
from core.models import User
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, posted, whole_number
from exports.imports.documents import jobs
from exports.imports.documents.beginning import begin
from exports.imports.documents.forms import StartForm
from exports.imports.documents.lists import layouts_for, list_rows, lists_for
from exports.operations.keep_list_layouts import delete_list_layout
from exports.operations.work_on_lists import discard_list

_READ_AT_ONCE = 200_000
"""In bytes. A larger document is read by a job."""


@require_http_methods(["GET", "HEAD", "POST"])
def start(request: EditorRequest) -> HttpResponse:
    user, data, unit = request.user, posted(request), None
    if pk := whole_number(request.GET.get("einheit")):
        unit = get_object_or_404(Unit.objects.readable_by(user), pk=pk)
    require(user, Right.IMPORT_EXPORT, unit.institution_id if unit else None)
    form = StartForm(user, unit, data, None if data is None else request.FILES)
    if form.is_valid():
        with refusal_shown_in(form):
            return redirect(begin_reading(form, user))
    context = {"unit": unit, "old_lists": list_rows(user), "layouts": layouts_for(user).defer("layout")}
    return form_page(request, "exports/imports/documents/start.html", form, **context)


def begin_reading(form: StartForm, user: User) -> str:
    """Gives the address at which the work goes on."""
    upload, wishes = form.upload, form.wishes
    if upload.size <= _READ_AT_ONCE:
        return begin(upload.read(), upload.name or "", wishes, by=user)
    title, holder = _("Reading “%(name)s”") % {"name": upload.name}, wishes["institution"]
    job = start_job(jobs.read, title=title, by=user, institution_id=holder, upload=upload, wishes=wishes)
    return job.get_absolute_url()


@require_POST
def discard(request: EditorRequest, pk: int) -> HttpResponse:
    old_list = get_object_or_404(lists_for(request.user), pk=pk)
    discard_list(old_list, by=request.user)
    messages.success(request, _("“%(name)s” has been discarded.") % {"name": old_list})
    return redirect("exports:import_document")


@require_POST
def delete_layout(request: EditorRequest, pk: int) -> HttpResponse:
    layout = get_object_or_404(layouts_for(request.user), pk=pk)
    delete_list_layout(layout, by=request.user)
    messages.success(request, _("The layout “%(name)s” has been deleted.") % {"name": layout})
    return redirect("exports:import_document")
