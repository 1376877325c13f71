"""The dialogs for a record's portraits, and their images for staff."""

from django.http import Http404, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from authority.description.kinds import ACTORS
from authority.sharing.access import records_for
from authority.sharing.rights import controlled, may_edit
from cataloguing.attachments.portraits.forms import NewPortraitForm, PortraitForm
from cataloguing.attachments.portraits.showing import portraits_for
from cataloguing.models import Portrait
from cataloguing.operations import edit_portraits
from cataloguing.tracked.portraits import PORTRAITS
from core.accounts.rights import Right, require
from core.files.iiif import image_response
from core.files.sending import original_response
from core.history.notices import notify
from core.history.trash import refuse_if_in_trash
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted, whole_number
from core.web.merging_form import locked_if_posted
from core.web.uploaded import name_of, path_of

_TEMPLATE = "cataloguing/attachments/portraits/_form.html"
dialog = require_http_methods(["GET", "HEAD", "POST"])


@dialog
def add(request: EditorRequest, pk: int) -> HttpResponse:
    record = get_object_or_404(records_for(request.user), pk=whole_number(pk), kind__in=ACTORS)
    require(request.user, Right.ADD_NAMES)
    if not may_edit(request.user, record):
        raise controlled(record.name)
    form = NewPortraitForm(posted(request), request.FILES or None, request.user)
    if form.is_valid():
        values = dict(form.cleaned_data)
        upload = values.pop("image")
        with refusal_shown_in(form), path_of(upload) as path:
            edit_portraits.add_portrait(record, path, name_of(upload), by=request.user, **values)
            notify(request, _("The portrait has been saved."))
            return go_to(request, record.get_absolute_url())
    return form_page(request, _TEMPLATE, form, record=record, title=_("Add a portrait"), button=_("Save"))


@dialog
def change(request: EditorRequest, pk: int) -> HttpResponse:
    with locked_if_posted(request):
        portrait = _own(request, pk)
        require(request.user, Right.ADD_NAMES, portrait.institution_id)
        form = PortraitForm(posted(request), portrait, request.user)
        if form.is_valid():
            with refusal_shown_in(form):
                edit_portraits.change_portrait(portrait, by=request.user, **form.changes())
                notify(request, _("The portrait has been saved."))
                return go_to(request, portrait.record.get_absolute_url())
    return form_page(request, _TEMPLATE, form, record=portrait.record, title=str(portrait), button=_("Save"))


@require_POST
def delete(request: EditorRequest, pk: int) -> HttpResponse:
    portrait = _own(request, pk)
    edit_portraits.delete_portrait(portrait, by=request.user)
    notify(request, _("“%(name)s” is in the trash.") % {"name": portrait})
    is_still_known = records_for(request.user).filter(pk=portrait.record_id).exists()
    return redirect(portrait.record if is_still_known else "authority:records")


@require_safe
def image(request: EditorRequest, pk: int, parameters: str) -> HttpResponse:
    portraits = portraits_for(request.user).select_related("picture__file")
    return image_response(request, get_object_or_404(portraits, pk=whole_number(pk)).picture, parameters)


@require_safe
def original(request: EditorRequest, pk: int) -> HttpResponseBase:
    portrait = _own(request, pk)
    return original_response(request, portrait.file, portrait.name)


def _own(request: EditorRequest, pk: int) -> Portrait:
    if found := PORTRAITS.rows_for(request.user).filter(pk=whole_number(pk)).first():
        return found
    refuse_if_in_trash(PORTRAITS.name, whole_number(pk), by=request.user)
    raise Http404
