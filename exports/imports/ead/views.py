"""The page from which all imports start."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from cataloguing.models import Unit
from core.accounts.rights import Right, institutions_for, may, require
from core.jobs import start_job
from core.jobs.queue import jobs_for
from core.web.http import EditorRequest, form_page, posted
from exports.imports.ead.forms import ImportForm
from exports.imports.ead.jobs import import_files

_RECENT = 8


def hub(request: EditorRequest) -> HttpResponse:
    user, data = request.user, posted(request)
    form = ImportForm(user, data, None if data is None else request.FILES)
    if data is not None:
        require(user, Right.IMPORT_NEW)
    if form.is_valid():
        files = form.cleaned_data["uploads"]
        title = _title([file.name for file in files], is_trial=form.cleaned_data["dry_run"])
        return redirect(start_job(import_files, title=title, by=user, upload=files, update=False, **form.arguments))
    institutions = institutions_for(user, Right.IMPORT_EXPORT)
    collections = Unit.objects.collections().filter(institution__in=institutions).defer("description")
    if (chosen := request.GET.get("bestand", "")) in {str(collection.pk) for collection in collections}:
        return redirect("exports:import_table", int(chosen))
    return form_page(
        request,
        "exports/imports/ead/import.html",
        form,
        may_bring_in=may(user, Right.IMPORT_NEW),
        may_exchange=may(user, Right.IMPORT_EXPORT),
        collections=sorted(collections, key=lambda collection: (collection.shelfmark_key, collection.title)),
        jobs=jobs_for(user).filter(name__startswith="import").defer("result")[:_RECENT],
    )


@require_POST
def go_ahead(request: EditorRequest, pk: int) -> HttpResponse:
    """Import the files of an earlier job again: for good after a preview, or for the user's own institution."""
    earlier = get_object_or_404(jobs_for(request.user), pk=pk, name=import_files.name)
    if not earlier.uploads:
        messages.error(request, _("The file is no longer kept. Upload it again."))
        return redirect("exports:import")
    if "holder" in request.POST:
        holder = get_object_or_404(institutions_for(request.user, Right.IMPORT_NEW), isil=request.POST["holder"])
        arguments = earlier.arguments | {"isil": holder.isil, "is_binding": True}
    else:
        arguments = earlier.arguments | {"dry_run": False, "update": bool(earlier.result.get("would_update"))}
    title = _title([upload.name for upload in earlier.uploads], is_trial=arguments["dry_run"])
    return redirect(start_job(import_files, title=title, by=request.user, upload=earlier.uploads, **arguments))


def _title(names: list[str], *, is_trial: bool) -> str:
    files = names[0] if len(names) == 1 else _("%(count)s files") % {"count": len(names)}
    return (_("Trial run: %(files)s") if is_trial else _("EAD import: %(files)s")) % {"files": files}
