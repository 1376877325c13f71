"""The page from which all imports start, and the one that asks where a list is to go."""

from dataclasses import asdict
from pathlib import Path

from django.core.files import File
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from cataloguing.models import Unit
from core.accounts.rights import Right, institutions_for, may, require
from core.errors import Refused
from core.jobs import start_job
from core.jobs.queue import Upload, jobs_for
from core.models import ChangeSet, Job, User
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, posted, whole_number
from exports.imports.authorities.importer import AuthorityImporter
from exports.imports.documents.beginning import destination_of
from exports.imports.documents.lists import unfinished_lists
from exports.imports.documents.views.start import begin_reading
from exports.imports.ead.importer import EadImporter
from exports.imports.jobs import start_preview
from exports.imports.name_lists.importer import NameListImporter
from exports.imports.start.forms import DestinationForm, ImportForm
from exports.imports.start.jobs import keep_upload
from exports.imports.start.sorting import Content
from exports.imports.tables.importer import TableImporter
from exports.imports.tables.plan import Choices

_RECENT = 8


@require_http_methods(["GET", "HEAD", "POST"])
def start(request: EditorRequest) -> HttpResponse:
    user, data = request.user, posted(request)
    if data is not None:
        require(user, Right.IMPORT_NEW)
    form = ImportForm(user, data, None if data is None else request.FILES)
    if form.is_valid():
        return _lead_on(form, user)
    collections = Unit.objects.collections().filter(institution__in=institutions_for(user, Right.IMPORT_EXPORT))
    if (pk := whole_number(request.GET.get("bestand"))) and collections.filter(pk=pk).exists():
        return redirect("exports:import_table", pk)
    jobs = list(jobs_for(user).filter(name__startswith="import").defer("arguments")[:_RECENT])
    return form_page(
        request,
        "exports/imports/start/start.html",
        form,
        old_lists=unfinished_lists(user),
        jobs=jobs,
        undone_jobs=_undone_among(jobs),
    )


def _undone_among(jobs: list[Job]) -> list[Job]:
    """Those of which nothing that they saved is in force."""
    saved = {job: {part.get("change_set") for part in job.result.get("parts", ())} - {None} for job in jobs}
    undone = ChangeSet.objects.filter(pk__in=set().union(*saved.values()), is_undone=True)
    undone_pks = set(undone.values_list("pk", flat=True))
    return [job for job, pks in saved.items() if pks and pks <= undone_pks]


def _lead_on(form: ImportForm, user: User) -> HttpResponse:
    files = form.cleaned_data["uploads"]
    if form.content is Content.FINDING_AIDS:
        return redirect(start_preview(EadImporter, files, form.ead_choices, by=user))
    if form.content is Content.RECORDS:
        return redirect(start_preview(AuthorityImporter, files, {"encoding": ""}, by=user))
    if form.content is Content.TABLE and not may(user, Right.IMPORT_EXPORT):  # they may import only names from it
        return redirect(_preview_names(files[0], user))
    title = _("Upload of “%(name)s”") % {"name": files[0].name}
    job = start_job(keep_upload, title=title, by=user, upload=files, content=form.content.value)
    return redirect("exports:import_destination", job.pk)


@require_http_methods(["GET", "HEAD", "POST"])
def destination(request: EditorRequest, pk: int) -> HttpResponse:
    user = request.user
    job = get_object_or_404(jobs_for(user), pk=pk, name=keep_upload.name)
    if not job.uploads:
        raise Refused(_("The file is no longer kept. Upload it again."))
    path, content = job.uploads[0], Content(job.arguments["content"])
    if "names" in request.POST:
        return redirect(_preview_names(path, user))
    with File(path.open("rb"), path.name) as file:
        form = DestinationForm(user, posted(request), file, content)
        if form.is_valid():
            with refusal_shown_in(form):
                is_table = content is Content.TABLE
                return redirect(_preview_table(path, form, user) if is_table else begin_reading(form, user))
    return form_page(request, "exports/imports/start/destination.html", form, name=path.name, content=content)


def _preview_table(path: Path, form: DestinationForm, user: User) -> Job:
    into, mapping = destination_of(form.wishes, user), form.cleaned_data.get("mapping")
    choices = Choices(into.pk, saved=mapping.targets if mapping else {}, all_sheets=True)
    return start_preview(TableImporter, [path], asdict(choices), by=user, institution_id=into.institution_id)


def _preview_names(file: Upload, user: User) -> Job:
    choices = {"kind": "", "sheet": "", "encoding": "", "update": False}
    return start_preview(NameListImporter, [file], choices, by=user)
