"""The page that lists the files of a unit or a branch, and its dialogs."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.http import HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_http_methods, require_safe
from django_stubs_ext import StrOrPromise

from cataloguing.attachments.listing import jobs
from cataloguing.attachments.listing.choice import Choice
from cataloguing.attachments.listing.entries import Listing
from cataloguing.attachments.listing.forms import CaptionsForm, ChoiceForm, NumberingForm, RightsForm
from cataloguing.attachments.listing.jobs import Deed
from cataloguing.attachments.listing.originals import zip_response
from cataloguing.attachments.listing.rows import columns, rows_of
from cataloguing.editor.fetching import readable_unit
from cataloguing.models import Attachment, Unit
from cataloguing.operations.change_files import work_in
from core.accounts.rights import Right, may, require
from core.db.turns import is_many
from core.errors import Forbidden
from core.history.notices import last_written, notify
from core.jobs import start_job
from core.models import Site
from core.spreadsheets.lists import spreadsheet, wants_spreadsheet
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, page_of, posted
from core.web.merging_form import locked_if_posted


class Dialog(NamedTuple):
    name: str
    """Of its route, and of its template."""
    path: str
    label: StrOrPromise
    right: Right
    deed: Deed
    form: Callable[[QueryDict | None, Choice], ChoiceForm | CaptionsForm]


DIALOGS = (
    Dialog("release_files", "freigeben", _("Release …"), Right.PUBLISH, Deed.RELEASE, RightsForm),
    Dialog("withdraw_files", "zurueckziehen", _("Withdraw …"), Right.PUBLISH, Deed.WITHDRAW, ChoiceForm),
    Dialog("rights_of_files", "rechte", _("Rights …"), Right.DESCRIBE, Deed.STATE_RIGHTS, RightsForm),
    Dialog("caption_pages", "beschriften", _("Captions …"), Right.DESCRIBE, Deed.CAPTION, CaptionsForm),
    Dialog("number_pages", "zaehlen", _("Number the pages …"), Right.DESCRIBE, Deed.CAPTION, NumberingForm),
    Dialog("delete_files", "loeschen", _("Delete …"), Right.DELETE, Deed.DELETE, ChoiceForm),
)


@require_safe
def files(request: EditorRequest, pk: int) -> HttpResponseBase:
    top = readable_unit(request, pk)
    listing = Listing(top, request.GET)
    if wants_spreadsheet(request):
        return spreadsheet(request, f"{gettext('Files')} {top}", columns(), rows_of(listing.entries, top.institution))
    below = Attachment.objects.filter(unit__in=Unit.objects.branch(top).exclude(pk=pk).values("pk"))
    if (has_files_below := below.exists()) and not (request.GET or listing.entries):
        return redirect(f"{request.path}?zweig=1")
    page = page_of(request, listing.entries)
    context = {
        "unit": top,
        "collection": top.collection,
        "listing": listing,
        "page": page,
        "rows": list(rows_of(list(page), top.institution)),
        "has_files_below": has_files_below,
        "is_catalogue_on": Site.current().is_public,
        "may_describe": may(request.user, Right.DESCRIBE, top.institution_id),
        "dialogs": [
            (dialog, reverse(f"cataloguing:{dialog.name}", args=[pk]))
            for dialog in DIALOGS
            if may(request.user, dialog.right, top.institution_id)
        ],
    }
    return render(request, "cataloguing/attachments/listing/files.html", context)


@require_safe
def originals(request: EditorRequest, pk: int) -> HttpResponseBase:
    top = readable_unit(request, pk)
    return zip_response(top, Choice(Listing(top, request.GET), request.user).pages)


@require_http_methods(["GET", "HEAD", "POST"])
def dialog(request: EditorRequest, pk: int, shown: Dialog) -> HttpResponse:
    top = readable_unit(request, pk)
    require(request.user, shown.right, top.institution_id)
    if shown.form is CaptionsForm:  # the others have a seal, and may read too long to hold the lock meanwhile
        with locked_if_posted(request):
            return _answer(request, top, shown)
    return _answer(request, top, shown)


def _answer(request: EditorRequest, top: Unit, shown: Dialog) -> HttpResponse:
    choice = Choice(Listing(top, request.GET), request.user)
    if choice.released and not may(request.user, Right.PUBLISH, top.institution_id):
        raise Forbidden(gettext("Only those who may publish can change a released file. Choose the others alone."))
    form, query = shown.form(posted(request), choice), choice.listing.query
    back = reverse("cataloguing:files", args=[top.pk]) + (f"?{query}" if query else "")
    if form.is_valid():
        with refusal_shown_in(form):
            return go_to(request, _carry_out(request, shown, choice, form.texts(), back))
    template = f"cataloguing/attachments/listing/_{shown.name}.html"
    return form_page(request, template, form, choice=choice, back=back, is_catalogue_on=Site.current().is_public)


def _carry_out(request: EditorRequest, shown: Dialog, choice: Choice, texts: dict[int, str], back: str) -> str:
    """Gives the address to go on to."""
    top, units = choice.listing.top, work_in(len(choice.pks))
    if is_many(units):
        title = f"{str(shown.label).removesuffix(' …')}: {choice.reach}"
        by_key = {str(pk): text for pk, text in texts.items()}
        arguments: dict[str, Any] = {
            "deed": shown.deed,
            "top": top.pk,
            "pks": choice.pks,
            "texts": by_key,
            "back": back,
        }
        job = start_job(
            jobs.change, title=title, by=request.user, institution_id=top.institution_id, units=units, **arguments
        )
        return job.get_absolute_url()
    message = jobs.carry_out(shown.deed, top, choice.pks, texts, request.user)
    notify(request, message if last_written() else gettext("Nothing had to be changed."))
    return back
