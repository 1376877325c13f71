import io
from pathlib import Path
from typing import Any

from django.contrib import messages
from django.db import transaction
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.rights import exchange_right
from cataloguing.models import Unit
from core.errors import Refused
from core.folding import clean_line, fold
from core.http import EditorRequest, download
from core.jobs import start_job
from core.jobs.queue import jobs_for
from core.locks import lock_for_writing
from core.models import Job
from core.rights import Right, require
from exports.models.tables import SavedMapping
from exports.tables import jobs
from exports.tables.exporting import write_template
from exports.tables.forms import ChoicesForm, NamesForm, UploadForm
from exports.tables.sheets import CONTENT_TYPES
from exports.tables.targets import is_target


def tables(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    data = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*data, institution_id=unit.institution_id)
    if form.is_valid():
        mapping = form.cleaned_data.get("mapping")
        choices = {"saved": mapping.targets if mapping else {}, "proposes_sheet": True}
        return _preview(request, unit, form.cleaned_data["file"], choices)
    return render(request, "exports/tables/tables.html", {"unit": unit, "form": form}, status=422 if data else 200)


def export_table(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    if (kind := request.POST.get("kind")) not in CONTENT_TYPES:
        return redirect("exports:import_table", pk)
    title = _("Table of “%(title)s”") % {"title": unit}
    return redirect(
        start_job(jobs.export, title=title, by=request.user, institution_id=unit.institution_id, unit=pk, kind=kind)
    )


@require_POST
def assistant(request: EditorRequest, pk: int) -> HttpResponse:
    """Only what has been previewed is imported: any other choice leads to a new preview."""
    job = get_object_or_404(jobs_for(request.user), pk=pk, name=jobs.preview.name, state=Job.State.DONE)
    unit, seen = _unit(request, job.arguments["unit"]), job.result["choices"]
    form, targets = ChoicesForm(request.POST), request.POST.getlist("target")
    file = _upload_of(job)
    if not form.is_valid() or not all(map(is_target, targets)):
        raise Refused(_("The choices could not be read. Go back and check them."))
    choices = seen | form.cleaned_data | {"targets": targets}
    if name := clean_line(request.POST.get("save_as", ""))[:100]:
        by_heading = {
            fold(column["heading"]): target for column, target in zip(job.result["columns"], targets, strict=False)
        }
        SavedMapping.objects.update_or_create(institution=unit.institution, name=name, defaults={"targets": by_heading})
        messages.success(request, _("The mapping has been saved as “%(name)s”.") % {"name": name})
    if choices["sheet"] != seen["sheet"]:
        choices |= {"header_row": None, "targets": []}
    elif choices["header_row"] != seen["header_row"]:
        choices |= {"targets": []}
    if "import" in request.POST and choices == seen:
        return redirect(_import_once(request, unit, job))
    if "import" in request.POST:
        messages.info(request, _("Your choices have changed. Check the new preview, then import."))
    return _preview(request, unit, file, choices)


@require_POST
def further_sheet(request: EditorRequest, pk: int) -> HttpResponse:
    job = get_object_or_404(jobs_for(request.user), pk=pk, name=jobs.carry_out.name, state=Job.State.DONE)
    choices = job.result["carried_over"] | {"sheet": request.POST.get("sheet", "")}
    return _preview(request, _unit(request, job.arguments["unit"]), _upload_of(job), choices)


@require_safe
def template(request: EditorRequest) -> Any:
    write_template(file := io.BytesIO())
    return download(file.getvalue(), _("Konvolut template.xlsx"), CONTENT_TYPES["xlsx"])


def import_names(request: EditorRequest) -> HttpResponse:
    require(request.user, exchange_right(request.user))
    form = NamesForm(request.POST, request.FILES) if request.method == "POST" else NamesForm()
    if form.is_valid():
        file = form.cleaned_data.pop("file")
        title = _("Import of “%(name)s”") % {"name": file.name}
        return redirect(start_job(jobs.names, title=title, by=request.user, upload=file, **form.cleaned_data))
    return render(request, "exports/tables/names.html", {"form": form}, status=422 if form.is_bound else 200)


def _unit(request: EditorRequest, pk: int) -> Unit:
    unit = get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)
    require(request.user, Right.EXCHANGE, unit.institution_id)
    return unit


def _upload_of(job: Job) -> Path:
    if not job.uploads:
        raise Refused(_("The file is no longer kept. Upload it again."))
    return job.uploads[0]


def _preview(request: EditorRequest, unit: Unit, file: Any, choices: dict[str, Any]) -> HttpResponse:
    title = _("Preview of “%(name)s”") % {"name": file.name}
    return redirect(
        start_job(
            jobs.preview,
            title=title,
            by=request.user,
            institution_id=unit.institution_id,
            upload=file,
            unit=unit.pk,
            choices=choices,
        )
    )


@transaction.atomic
def _import_once(request: EditorRequest, unit: Unit, preview: Job) -> Job:
    lock_for_writing()
    later = Job.objects.filter(name=jobs.carry_out.name, pk__gt=preview.pk)
    for job in later.exclude(state__in=[Job.State.FAILED, Job.State.CANCELLED]):
        if job.arguments["previewed"] == preview.pk:
            return job
    return start_job(
        jobs.carry_out,
        title=_("Import of “%(name)s”") % {"name": preview.uploads[0].name},
        by=request.user,
        institution_id=unit.institution_id,
        upload=preview.uploads[0],
        unit=unit.pk,
        choices=preview.result["choices"],
        again=bool(preview.result["earlier"]),
        previewed=preview.pk,
    )
