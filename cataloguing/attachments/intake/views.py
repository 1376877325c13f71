"""Uploading files for a unit, their preview, and its confirmation. `static/js/intake/` is the other side."""

from django.contrib import messages
from django.core.exceptions import BadRequest
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cataloguing.attachments.intake import jobs
from cataloguing.attachments.intake.forms import MOST_ROWS, MatchingForm, TreeForm
from cataloguing.attachments.intake.plan import Plan
from cataloguing.attachments.intake.preview import columns, lines_of, matches_in, set_aside
from cataloguing.attachments.intake.uploads import KEPT, Batch, Uploads, read_announcement
from cataloguing.attachments.intake.wording import mended_messages
from cataloguing.editor.fetching import writable_unit
from cataloguing.models import Unit
from core.errors import Refused
from core.errors.views import is_scripted
from core.jobs.tasks import progress_of
from core.models import Job
from core.spreadsheets.lists import spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, close_dialog, form_page, posted, whole_number
from core.web.lanes import Lane, in_lane


@require_safe
def add_files(request: EditorRequest, pk: int) -> HttpResponse:
    unit = writable_unit(request, pk)
    context = {"unit": unit, "batches": Uploads(request.user.pk, unit.pk).batches(), "days": KEPT.days}
    return render(request, "cataloguing/attachments/intake/add_files.html", context)


@in_lane(Lane.UPLOAD)
@require_POST
def upload(request: EditorRequest, pk: int) -> JsonResponse:
    """First the list of the files as JSON, and then each piece as plain bytes."""
    unit = writable_unit(request, pk)
    uploads = Uploads(request.user.pk, unit.pk)
    if request.content_type == "application/octet-stream":
        part, offset = request.GET.get("teil", ""), whole_number(request.GET.get("ab"))
        return JsonResponse({"received": uploads.receive(part, offset, request.body)})
    if request.content_type != "application/json":
        raise BadRequest
    files = read_announcement(request.body)
    batch, received = uploads.announce(files)
    parts = [{"part": file.part, "received": received[file.part]} if file.part in received else None for file in files]
    address = reverse("cataloguing:preview_files", args=[unit.pk, batch.key])
    return JsonResponse({"title": str(unit), "parts": parts, "preview": address})


@require_safe
def job_state(request: EditorRequest, pk: int) -> JsonResponse:
    unit = writable_unit(request, pk)
    own = Job.objects.filter(user=request.user, name__in=jobs.NAMES).defer("arguments")
    job = get_object_or_404(own, pk=whole_number(request.GET.get("auftrag")))
    change_set = job.result.get("change_set")
    state = {
        "title": str(unit),
        "state": job.state,
        "progress": {"text": job.get_state_display()} | progress_of(job),
        "message": job.error or job.result.get("message"),
        "cancel": reverse("core:job_cancel", args=[job.pk]),
        "preview": job.result.get("url") if job.name == jobs.check.name else None,
        "undo": change_set and {"label": _("Undo"), "url": reverse("core:undo", args=[change_set])},
    }
    return JsonResponse(state)


@require_http_methods(["GET", "HEAD", "POST"])
def preview(request: EditorRequest, pk: int, key: str) -> HttpResponseBase:
    unit = writable_unit(request, pk)
    if (batch := Uploads(request.user.pk, unit.pk).batch(key)) is None:
        return _back(request, unit, _("These files have been attached or discarded, or are no longer kept."))
    if job := jobs.open_job_of(request.user, unit, batch):
        return _follow(request, unit, job)
    if "discard" in request.POST:
        batch.remove()
        return _discarded(request, unit)
    if "check" in request.POST:
        return _follow(request, unit, jobs.start_check(unit, batch, by=request.user))
    if not batch.is_checked:
        return _back(request, unit, _("These files have not been checked yet."))
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Files"), columns(), lines_of(Plan(unit, batch.arrivals())))
    return _ask(request, unit, batch)


def _ask(request: EditorRequest, unit: Unit, batch: Batch) -> HttpResponse:
    arrivals, as_tree = batch.arrivals(), "baum" in request.GET
    given = (posted(request), unit, arrivals, request.user)
    form = TreeForm(*given) if as_tree else MatchingForm(*given)
    if form.is_valid():
        is_public = form.cleaned_data.get("is_public", False)
        job = jobs.start_attaching(unit, batch, form.shares, as_tree=as_tree, is_public=is_public, by=request.user)
        return _follow(request, unit, job)
    context = matches_in(form.plan) if isinstance(form, MatchingForm) else {"has_work": form.new_count}
    context |= set_aside(arrivals) | {"unit": unit, "as_tree": as_tree, "shown": MOST_ROWS, "minus_shown": -MOST_ROWS}
    context["mended"] = mended_messages(arrivals)[:MOST_ROWS]
    template = "preview_tree.html" if as_tree else "preview_matches.html"
    return form_page(request, f"cataloguing/attachments/intake/{template}", form, **context)


def _follow(request: EditorRequest, unit: Unit, job: Job) -> HttpResponse:
    """Scripts follow a job where they are, so that the form beside them stays open."""
    address = reverse("cataloguing:upload_state", args=[unit.pk], query={"auftrag": job.pk})
    if request.htmx:
        return close_dialog("files-job-started", url=address, preview=request.path)
    return JsonResponse({"job": address}) if is_scripted(request) else redirect(job)


def _back(request: EditorRequest, unit: Unit, message: str) -> HttpResponse:
    if is_scripted(request):
        raise Refused(message)
    messages.info(request, message)
    return redirect("cataloguing:add_files", unit.pk)


def _discarded(request: EditorRequest, unit: Unit) -> HttpResponse:
    messages.success(request, _("The upload has been discarded."))
    if request.htmx:
        return close_dialog("files-discarded", preview=request.path)
    return redirect("cataloguing:add_files", unit.pk)
