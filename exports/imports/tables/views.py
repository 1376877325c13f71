"""The pages that import and export tables."""

import io
from dataclasses import asdict

from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.models import Unit
from core.accounts.rights import Right, require
from core.jobs import start_job
from core.spreadsheets.writing import CONTENT_TYPES
from core.web.http import EditorRequest, download, form_page, posted
from exports.imports.jobs import start_preview
from exports.imports.tables import jobs
from exports.imports.tables.exporting import write_template
from exports.imports.tables.forms import UploadForm
from exports.imports.tables.importer import TableImporter
from exports.imports.tables.plan import Choices


def tables(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    form = UploadForm(posted(request), request.FILES or None, institution_id=unit.institution_id)
    if form.is_valid():
        mapping = form.cleaned_data.get("mapping")
        choices = Choices(unit.pk, saved=mapping.targets if mapping else {}, all_sheets=True)
        files, by = [form.cleaned_data["file"]], request.user
        return redirect(start_preview(TableImporter, files, asdict(choices), by=by, institution_id=unit.institution_id))
    return form_page(request, "exports/imports/tables/tables.html", form, unit=unit)


def export_table(request: EditorRequest, pk: int) -> HttpResponse:
    unit = _unit(request, pk)
    if (kind := request.POST.get("kind")) not in CONTENT_TYPES:
        return redirect("exports:import_table", pk)
    title, by = _("Table of “%(title)s”") % {"title": unit}, request.user
    return redirect(start_job(jobs.export, title=title, by=by, institution_id=unit.institution_id, unit=pk, kind=kind))


@require_safe
def template(request: EditorRequest) -> FileResponse:
    file = io.BytesIO()
    write_template(file)
    return download(file.getvalue(), _("Konvolut template.xlsx"), CONTENT_TYPES["xlsx"])


def _unit(request: EditorRequest, pk: int) -> Unit:
    unit = get_object_or_404(Unit.objects.readable_by(request.user), pk=pk)
    require(request.user, Right.IMPORT_EXPORT, unit.institution_id)
    return unit
