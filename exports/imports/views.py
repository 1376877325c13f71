"""The steps of all imports from a preview onwards."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST

from core.accounts.rights import require
from core.errors import Refused
from core.jobs.queue import jobs_for
from core.models import Job
from core.web.http import EditorRequest, close_dialog, form_page, posted, whole_number
from exports.imports import jobs
from exports.imports.importers import IMPORTERS
from exports.imports.new_names import NameForm
from exports.imports.page import NAMES, choices_of, confirmation_of, decisions_of
from exports.imports.preview import OPEN, Lists


@require_POST
def go_on(request: EditorRequest, pk: int) -> HttpResponse:
    """Only what has been previewed is imported: any other choice leads to a new preview."""
    job = _import_job(request, pk)
    if confirmation := confirmation_of(job):
        return redirect(confirmation)
    parts, choices, decisions = job.result["parts"], choices_of(job), decisions_of(job)
    if job.state != Job.State.DONE:
        return redirect(jobs.preview_again(job, job.arguments["choices"], decisions, by=request.user))
    importer = IMPORTERS[job.name](choices, by=request.user)
    chosen = importer.chosen(request.POST, {part["key"]: part["controls"] for part in parts})
    for notice in importer.notices:
        messages.success(request, notice)
    if "import" in request.POST and any(part["state"] in OPEN for part in parts):
        if (chosen, decisions) == (choices, job.arguments["decisions"]):
            return redirect(jobs.confirm(job, by=request.user))
        messages.info(request, _("Your choices have changed. Check the new preview, then import."))
    return redirect(jobs.preview_again(job, chosen, decisions, by=request.user))


@require_http_methods(["GET", "POST"])
def decide(request: EditorRequest, pk: int) -> HttpResponse:
    """On the new name `name` of the part `teil`. The list's own buttons send single fields of the same form."""
    job, number = _import_job(request, pk), whole_number(request.GET.get("teil"))
    if job.state != Job.State.DONE or not 0 < number <= len(job.result["parts"]):
        raise Http404
    if confirmation_of(job):
        raise Refused(_("This preview has been confirmed already."))
    part = job.result["parts"][number - 1]
    names = {name["key"]: name for name in Lists(job.folder, part["key"]).names()}
    if not (name := names.get(request.GET.get("name", ""))):
        raise Http404
    undecided = {key: other for key, other in names.items() if key not in decisions_of(job)}
    form = NameForm(name, undecided, posted(request), request.user, is_record=part["of_records"])
    back = f"{job.get_absolute_url()}?teil={number}&zeigen={NAMES}"
    if form.is_valid():
        jobs.decide(job, name["key"], form.decision())
        return close_dialog("name-decided") if request.htmx else redirect(back)
    title = _("What is “%(name)s”?") % {"name": name["text"]}
    return form_page(request, "exports/imports/decide.html", form, title=title, button=_("Apply"), back=back)


def _import_job(request: EditorRequest, pk: int) -> Job:
    job = get_object_or_404(jobs_for(request.user), pk=pk, name__in=IMPORTERS)
    if job.is_open or "parts" not in job.result:
        raise Http404
    require(request.user, IMPORTERS[job.name].right, job.institution_id)
    if not job.uploads:
        raise Refused(_("The file is no longer kept. Upload it again."))
    return job
