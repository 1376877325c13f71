"""What the viewer in the editor asks for: a unit's pages, a new order for them, or another unit."""

from django.http import HttpResponse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_POST, require_safe

from cataloguing.attachments.viewer.feed import feed, keys_in
from cataloguing.attachments.viewer.forms import MovePagesForm
from cataloguing.attachments.viewer.staff import staff_page
from cataloguing.editor.fetching import readable_unit, writable_unit
from cataloguing.operations.arrange_pages import WouldDisclose, move_pages, place_pages, reverse_pages
from core.errors import Refused
from core.history.notices import last_written, notify
from core.web.http import EditorRequest, close_dialog, form_page, whole_number


@require_safe
@never_cache
def pages(request: EditorRequest, pk: int) -> HttpResponse:
    attachments = readable_unit(request, pk).attachments.all()
    return feed(request, attachments, lambda found: [staff_page(attachment) for attachment in found])


@require_POST
def reorder(request: EditorRequest, pk: int) -> HttpResponse:
    unit, keys, before = writable_unit(request, pk), keys_in(request.POST.get("pages", "")), request.POST.get("before")
    if "reverse" in request.POST:
        reverse_pages(unit, keys, by=request.user)
    else:
        place_pages(unit, keys, before=whole_number(before) if before else None, by=request.user)
    if last_written():
        notify(request, _("The order of the pages has been changed."))
    return HttpResponse(status=204)


@require_POST
def move(request: EditorRequest, pk: int) -> HttpResponse:
    """The dialog is opened by a POST too, since the keys of many pages do not fit into an address."""
    unit, chosen = writable_unit(request, pk), request.POST.get("pages", "")
    keys, form = keys_in(chosen), MovePagesForm(request.POST if "to" in request.POST else None, request.user)
    to, asks = form.cleaned_data["to"] if form.is_valid() else None, False
    if to:
        try:
            move_pages(unit, keys, to, by=request.user, release=form.decision)
        except Refused as refusal:
            form.add_error(None, str(refusal))
            asks = isinstance(refusal, WouldDisclose)
        else:
            text = ngettext(
                "%(count)s page has been moved to “%(title)s”.",
                "%(count)s pages have been moved to “%(title)s”.",
                len(keys),
            )
            notify(request, text % {"count": len(keys), "title": to})
            return close_dialog("pages-changed")
    title = ngettext("Move %(count)s page", "Move %(count)s pages", len(keys)) % {"count": len(keys)}
    context = {"title": title, "button": _("Move"), "carried": {"pages": chosen}, "to": to, "asks": asks}
    return form_page(request, "cataloguing/attachments/viewer/move.html", form, **context)
