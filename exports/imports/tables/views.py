"""The pages that import and export tables and lists of names."""

import io
from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.sharing.rights import exchange_right
from cataloguing.models import Unit
from core.accounts.rights import Right, require
from core.errors import Refused
from core.jobs import start_job
from core.jobs.queue import jobs_for
from core.jobs.tasks import Task
from core.models import Job
from core.web.http import EditorRequest, download, form_page, posted
from exports.formats.spreadsheet.writing import CONTENT_TYPES
from exports.imports.tables import jobs
from exports.imports.tables.exporting import write_template
from exports.imports.tables.forms import ChoicesForm, NamesForm, UploadForm
from exports.imports.tables.plan import Choices
from exports.imports.tables.preview import TablePreview
from exports.operations.save_mapping import save_mapping


def tables(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    form = UploadForm(posted(request), request.FILES or None, institution_id=unit.institution_id)
    if form.is_valid():
        mapping = form.cleaned_data.get("mapping")
        choices = Choices(saved=mapping.targets if mapping else {}, all_sheets=True)
        return _preview(request, unit, form.cleaned_data["file"], choices)
    return form_page(request, "exports/imports/tables/tables.html", form, unit=unit)


def export_table(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    if (kind := request.POST.get("kind")) not in CONTENT_TYPES:
        return redirect("exports:import_table", pk)
    return _start(request, jobs.export, _("Table of “%(title)s”") % {"title": unit}, unit, kind=kind)


@require_POST
def assistant(request: EditorRequest, pk: int) -> HttpResponse:
    """Only what has been previewed is imported: any other choice leads to a new preview."""
    job = get_object_or_404(jobs_for(request.user), pk=pk, name=jobs.preview.name, state=Job.State.DONE)
    shown: TablePreview = job.result
    unit, seen = _unit(request, job.arguments["unit"]), Choices(**shown["choices"])
    if not job.uploads:
        raise Refused(_("The file is no longer kept. Upload it again."))
    form = ChoicesForm(request.POST, sheets=shown["sheets"])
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
    return _preview(request, unit, job.uploads[0], choices)


@require_safe
def template(request: EditorRequest) -> FileResponse:
    file = io.BytesIO()
    write_template(file)
    return download(file.getvalue(), _("Konvolut template.xlsx"), CONTENT_TYPES["xlsx"])


def import_names(request: EditorRequest) -> HttpResponse:
    require(request.user, exchange_right(request.user))
    form = NamesForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data.pop("file")
        title = _("Import of “%(name)s”") % {"name": file.name}
        return redirect(start_job(jobs.names, title=title, by=request.user, upload=file, **form.cleaned_data))
    return form_page(request, "exports/imports/tables/names.html", form)


def _unit(request: EditorRequest, pk: int) -> Unit:
    unit = get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, unit.institution_id)
    return unit


def _preview(request: EditorRequest, unit: Unit, file: UploadedFile | Path, choices: Choices) -> HttpResponse:
    title = _("Preview of “%(name)s”") % {"name": file.name}
    return _start(request, jobs.preview, title, unit, upload=file, choices=asdict(choices))


def _start(request: EditorRequest, task: Task, title: str, unit: Unit, **arguments: Any) -> HttpResponse:
    job = start_job(task, title=title, by=request.user, institution_id=unit.institution_id, unit=unit.pk, **arguments)
    return redirect(job)
