"""The list of jobs, and the page that follows one."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_http_methods, require_POST, require_safe
from django_htmx.http import HttpResponseClientRefresh

from core.history.jobs import start_if_long
from core.history.notices import with_cautions
from core.history.reading import may_undo
from core.history.undo import undo
from core.jobs.queue import cancel_job, jobs_for, may_be_cancelled
from core.jobs.tasks import cancel_file, progress_of, task_of
from core.models import ChangeSet, Job
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, download, page_of

_FOLLOWER = "job-progress"
"""The id of the element that asks how far a job is."""


@require_safe
def jobs(request: EditorRequest) -> HttpResponseBase:
    listed = jobs_for(request.user).select_related("user").defer("arguments", "result")
    if wants_spreadsheet(request):
        columns: Columns[Job] = [
            (_("Job"), lambda job: job.title),
            (pgettext("job", "State"), lambda job: job.get_state_display()),
            (_("Started by"), lambda job: job.user and job.user.display_name),
            (_("Started"), lambda job: job.created_at),
        ]
        return spreadsheet(request, _("Jobs"), columns, listed)
    return render(request, "core/jobs/jobs.html", {"page": page_of(request, listed)})


@require_http_methods(["GET", "HEAD", "POST"])
def job(request: EditorRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs_for(request.user), pk=pk)
    if request.method == "POST":  # from the button of a toast
        return redirect(job)
    if job.is_open:
        context = {
            "job": job,
            "progress": progress_of(job),
            "may_cancel": may_be_cancelled(job),
            "is_cancelling": cancel_file(job).exists(),
            "lacks_worker": _lacks_worker(job),
        }
        return render(request, "core/jobs/_job_progress.html" if request.htmx else "core/jobs/job.html", context)
    if request.htmx and request.htmx.trigger == _FOLLOWER:
        return HttpResponseClientRefresh()
    task, change_set = task_of(job), _change_set_of(job)
    context = {
        "job": job,
        "result": job.result,
        "result_template": task.template if task else "",
        "is_one_write": task and task.is_one_write,
        "change_set": change_set,
        "may_undo": change_set and may_undo(request.user, change_set),
    }
    if task and task.context and job.result:
        context |= task.context(request, job)
    return render(request, "core/jobs/job.html", context)


@require_POST
def cancel(request: EditorRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs_for(request.user), pk=pk)
    cancel_job(job)
    return redirect(job)


@require_safe
def output(request: EditorRequest, pk: int) -> HttpResponseBase:
    path = get_object_or_404(jobs_for(request.user), pk=pk).output
    if path is None:
        raise Http404
    return download(path, path.name)


@require_POST
def undo_job(request: EditorRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs_for(request.user), pk=pk)
    change_set = _change_set_of(job)
    if change_set is None:
        raise Http404
    if undoing := start_if_long(change_set, request.user):
        return redirect(undoing)
    undo(change_set, by=request.user)
    messages.success(request, with_cautions(_("The job's changes were undone.")))
    return redirect(job)


def _change_set_of(job: Job) -> ChangeSet | None:
    return ChangeSet.objects.filter(pk=job.result.get("change_set")).first()


def _lacks_worker(job: Job) -> bool:
    has_waited = job.state == Job.State.WAITING and (timezone.now() - job.created_at).total_seconds() > 30
    return has_waited and not Job.objects.filter(state=Job.State.RUNNING).exists()
