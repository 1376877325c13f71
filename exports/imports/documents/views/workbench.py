"""The workbench, on which the proposal for an old finding aid is corrected, and the steps from there."""

from collections import Counter
from dataclasses import asdict
from typing import Any

from django.contrib import messages
from django.core.files.base import ContentFile
from django.http import HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from cataloguing.models import Unit
from core.errors import Refused
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, close_dialog, form_page, page_of, posted, whole_number
from exports.imports.documents import correcting
from exports.imports.documents.beginning import first_audience
from exports.imports.documents.forms import CorrectionForm, LayoutForm
from exports.imports.documents.importer import DocumentImporter
from exports.imports.documents.left_out import text_of
from exports.imports.documents.lists import corrections_of, document_of, lists_for, proposal_of
from exports.imports.documents.plan import DocumentChoices
from exports.imports.documents.structure.proposing import layout_of
from exports.imports.documents.tools import FIELDS, ROLES
from exports.imports.documents.window import Window, first_line_of_page
from exports.imports.jobs import start_preview
from exports.imports.tables.importer import chosen_unit
from exports.models.documents import OldList
from exports.operations.keep_list_layouts import keep_list_layout
from exports.operations.work_on_lists import take_back_correction


@never_cache
@require_safe
def workbench(request: EditorRequest, pk: int) -> HttpResponse:
    old_list = _old_list(request, pk)
    context = {"into": Unit.objects.readable_by(request.user).filter(pk=old_list.into).first()}
    reaches = [one["to_all_alike"] for one in corrections_of(old_list) if one["kind"] != "confirm"]
    tools = {"roles": ROLES.items(), "fields": FIELDS.items(), "is_only_here": reaches[-1:] == [False]}
    return render(request, "exports/imports/documents/workbench.html", context | tools | _window(request, old_list))


@never_cache
@require_safe
def lines(request: EditorRequest, pk: int) -> HttpResponse:
    return render(request, "exports/imports/documents/_window.html", _window(request, _old_list(request, pk)))


def _window(request: EditorRequest, old_list: OldList) -> dict[str, Any]:
    """Around the line `zeile`, the top of the page `seite`, the last correction or the first entry."""
    last, proposal = old_list.corrections.last(), proposal_of(old_list)
    if asked := whole_number(request.GET.get("zeile")):
        line = asked - 1
    elif page := whole_number(request.GET.get("seite")):
        line = first_line_of_page(proposal, page)
    else:
        line = last.content["line"] if last else next((entry.lines[0] for entry in proposal.outline.entries), 0)
    return {"old_list": old_list, "window": Window(proposal, line), "last_correction": last}


@require_POST
def correct(request: EditorRequest, pk: int) -> HttpResponse:
    old_list = _old_list(request, pk)
    if not (correction := CorrectionForm(request.POST).correction_in(document_of(old_list))):
        raise Refused(_("The correction could not be read. Load the page again."))
    return JsonResponse({"message": correcting.correct(old_list, correction, by=request.user)})


@require_POST
def take_back(request: EditorRequest, pk: int) -> HttpResponse:
    take_back_correction(_old_list(request, pk), whole_number(request.POST.get("correction")), by=request.user)
    return JsonResponse({"message": _("The last correction has been taken back.")})


@require_safe
def left_out(request: EditorRequest, pk: int) -> HttpResponseBase:
    old_list = _old_list(request, pk)
    proposal, wanted = proposal_of(old_list), request.GET.get("grund", "")
    document = proposal.document
    rows = [
        (document.lines[span.line].page, span.line + 1, text_of(document, span), reason)
        for span, reason in proposal.left_out
        if wanted in ("", reason)
    ]
    if wants_spreadsheet(request):
        columns: Columns[tuple[int, int, str, str]] = [
            (_("Page"), lambda row: row[0]),
            (_("Line"), lambda row: row[1]),
            (_("Text"), lambda row: row[2]),
            (_("Reason"), lambda row: row[3]),
        ]
        return spreadsheet(request, _("What is left out"), columns, rows)
    reasons = Counter(reason for _span, reason in proposal.left_out).most_common()
    context = {"old_list": old_list, "page": page_of(request, rows, 200), "reasons": reasons, "wanted": wanted}
    return render(request, "exports/imports/documents/left_out.html", context)


@require_http_methods(["GET", "HEAD", "POST"])
def keep_layout(request: EditorRequest, pk: int) -> HttpResponse:
    old_list, form = _old_list(request, pk), LayoutForm(posted(request))
    if not form.is_valid():
        hint = _("It holds what your corrections have taught, and can be chosen for the next list of the same kind.")
        context = {"old_list": old_list, "title": _("Keep the layout"), "button": _("Save"), "hint": hint}
        return form_page(request, "exports/imports/documents/keep_layout.html", form, **context)
    name = form.cleaned_data["name"]
    layout = layout_of(document_of(old_list), old_list.layout or None, corrections_of(old_list))
    keep_list_layout(name, layout, old_list.institution_id, by=request.user)
    messages.success(request, _("The layout has been kept as “%(name)s”.") % {"name": name})
    return close_dialog("layout-kept") if request.htmx else redirect(old_list)


@require_POST
def preview(request: EditorRequest, pk: int) -> HttpResponse:
    old_list, by = _old_list(request, pk), request.user
    into = chosen_unit(old_list.into, by)
    choices = asdict(DocumentChoices(into.pk, audience=first_audience(into), old_list=old_list.pk))
    # The jobs of an import take their title, and whether they are short, from their upload.
    text = ContentFile("\n".join(line.text for line in document_of(old_list).lines).encode(), old_list.name)
    return redirect(start_preview(DocumentImporter, [text], choices, by=by, institution_id=into.institution_id))


def _old_list(request: EditorRequest, pk: int) -> OldList:
    return get_object_or_404(lists_for(request.user), pk=pk)
