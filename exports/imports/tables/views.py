"""The pages that import and export tables and lists of names."""

import io
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.sharing.rights import exchange_right
from cataloguing.models import Unit
from core.accounts.rights import Right, require
from core.errors import Refused
from core.jobs import start_job
from core.jobs.queue import jobs_for
from core.models import Job
from core.web.http import EditorRequest, download
from exports.formats.spreadsheet import CONTENT_TYPES
from exports.imports.tables import jobs
from exports.imports.tables.exporting import write_template
from exports.imports.tables.forms import ChoicesForm, NamesForm, UploadForm
from exports.imports.tables.plan import Choices
from exports.imports.tables.preview import TablePreview
from exports.operations.save_mapping import save_mapping


def tables(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    data = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*data, institution_id=unit.institution_id)
    if form.is_valid():
        mapping = form.cleaned_data.get("mapping")
        choices = Choices(saved=mapping.targets if mapping else {}, all_sheets=True)
        return _preview(request, unit, form.cleaned_data["file"], choices)
    return render(
        request, "exports/imports/tables/tables.html", {"unit": unit, "form": form}, status=422 if data else 200
    )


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
    shown: TablePreview = job.result
    unit, seen = _unit(request, job.arguments["unit"]), Choices(**shown["choices"])
    form, file = ChoicesForm(request.POST, sheets=shown["sheets"]), _upload_of(job)
    if not form.is_valid():
        raise Refused(_("The choices could not be read. Go back and check them."))
    if name := form.cleaned_data["save_as"]:
        headings = (column["heading"] for column in shown["columns"])
        targets = dict(zip(headings, form.cleaned_data["target"], strict=False))
        save_mapping(name, targets, unit.institution_id, by=request.user)
        messages.success(request, _("The mapping has been saved as “%(name)s”.") % {"name": name})
    choices = form.choices_after(seen)
    if "import" in request.POST and choices == seen:
        return redirect(jobs.import_once(job, unit, by=request.user))
    if "import" in request.POST:
        messages.info(request, _("Your choices have changed. Check the new preview, then import."))
    return _preview(request, unit, file, choices)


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
    return render(request, "exports/imports/tables/names.html", {"form": form}, status=422 if form.is_bound else 200)


def _unit(request: EditorRequest, pk: int) -> Unit:
    unit = get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, unit.institution_id)
    return unit


def _upload_of(job: Job) -> Path:
    if not job.uploads:
        raise Refused(_("The file is no longer kept. Upload it again."))
    return job.uploads[0]


def _preview(request: EditorRequest, unit: Unit, file: Any, choices: Choices) -> HttpResponse:
    title = _("Preview of “%(name)s”") % {"name": file.name}
    return redirect(
        start_job(
            jobs.preview,
            title=title,
            by=request.user,
            institution_id=unit.institution_id,
            upload=file,
            unit=unit.pk,
            choices=asdict(choices),
        )
    )
