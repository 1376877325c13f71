"""Takes and sends the files of an accession. Its form stays on the page meanwhile, with what is typed in it."""

from django.contrib import messages
from django.core.files.uploadedfile import UploadedFile
from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from cataloguing.accessions.reading import accessions_for
from cataloguing.models.accessions import Accession, AccessionFile
from cataloguing.operations.edit_accession_files import add_accession_files, delete_accession_file
from cataloguing.tracked.accession_parts import ACCESSION_FILES
from core.errors import Refused
from core.files.originals import take_in
from core.files.sending import original_response
from core.history.notices import notify
from core.history.trash import refuse_if_in_trash
from core.models import StoredFile
from core.web.http import EditorRequest, whole_number
from core.web.uploaded import name_of, path_of


@require_POST
def add(request: EditorRequest, pk: int) -> HttpResponse:
    accession = get_object_or_404(accessions_for(request.user), pk=whole_number(pk))
    if not (uploads := request.FILES.getlist("files")):
        raise Refused(_("Choose a file first."))
    if count := len(add_accession_files(accession, [_taken_in(upload) for upload in uploads], by=request.user)):
        message = ngettext("%(count)s file has been added.", "%(count)s files have been added.", count)
        notify(request, message % {"count": count})
    else:
        messages.info(request, _("The accession has these files already."))
    return _shown_anew(request, accession)


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    row = _file(request, pk)
    delete_accession_file(row, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": row})
    return _shown_anew(request, row.accession)


@require_safe
def original(request: EditorRequest, pk: int) -> HttpResponseBase:
    row = _file(request, pk)
    return original_response(request, row.file, row.name)


def _taken_in(upload: UploadedFile) -> tuple[StoredFile, str]:
    with path_of(upload) as path:
        return take_in(path, name_of(upload)), name_of(upload)


def _file(request: EditorRequest, pk: int) -> AccessionFile:
    if found := ACCESSION_FILES.rows_for(request.user).filter(pk=whole_number(pk)).first():
        return found
    refuse_if_in_trash(ACCESSION_FILES.name, whole_number(pk), by=request.user)
    raise Http404


def _shown_anew(request: EditorRequest, accession: Accession) -> HttpResponse:
    if not request.htmx:
        return redirect(accession)
    return render(request, "cataloguing/accessions/_aside.html", {"accession": accession})
