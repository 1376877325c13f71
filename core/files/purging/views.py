"""The page that lists unused files, and the one that says what purging them means."""

from django.conf import settings
from django.contrib import messages
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from core.files.purging.jobs import purge
from core.files.purging.unused import UnusedFile, unused_files
from core.jobs import start_job
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of, whole_number

_NAMED_IN_THE_QUESTION = 10


@require_safe
def listing(request: EditorRequest) -> HttpResponseBase:
    files = unused_files(request.user)
    if wants_spreadsheet(request):
        columns: Columns[UnusedFile] = [
            (_("File name"), lambda one: one.name),
            (_("File size"), lambda one: one.file.size),
            (_("Removed"), lambda one: one.removed_at),
            (_("Removed by"), lambda one: one.removed_by),
            (_("Checksum"), lambda one: one.file.checksum),
        ]
        return spreadsheet(request, _("Unused files"), columns, files)
    context = {"page": page_of(request, files), "size": _size_of(files)}
    return render(request, "core/files/purging/listing.html", context)


@require_POST
def purging(request: EditorRequest) -> HttpResponse:
    """The answer names each file that the question was about, so “all” takes none that was removed in between."""
    keys = [whole_number(key) for value in request.POST.getlist("files") for key in value.split(",")]
    if "confirmed" in request.POST and any(keys):
        return redirect(start_job(purge, title=_("Delete files for good"), by=request.user, files=sorted(set(keys))))
    if not (files := unused_files(request.user, None if "all" in request.POST else keys)):
        messages.warning(request, _("Choose at least one file."))
        return redirect("core:unused_files")
    context = {
        "count": len(files),
        "size": _size_of(files),
        "named": files[:_NAMED_IN_THE_QUESTION],
        "more": max(len(files) - _NAMED_IN_THE_QUESTION, 0),
        "keys": ",".join(str(one.file.pk) for one in files),
        "days": settings.KONVOLUT_BACKUPS_KEPT,
    }
    return render(request, "core/files/purging/question.html", context)


def _size_of(files: list[UnusedFile]) -> int:
    return sum(one.file.size for one in files)
