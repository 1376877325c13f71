"""The sheet of a GND proposal, and the dialogs that confirm it and note what became of it."""

from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from authority.sharing.rights import publishing_right
from authority.store.records import subject_of
from cataloguing.gnd_proposals.dossier import Dossier
from cataloguing.gnd_proposals.forms import ConfirmationForm, SendingForm, StateForm
from cataloguing.gnd_proposals.reading import chosen_in, sent_by_others
from cataloguing.gnd_proposals.sheet import sheet_of
from cataloguing.gnd_proposals.sufficiency import estimate_of
from cataloguing.gnd_proposals.views.preparing import readable
from cataloguing.models import GndProposal
from cataloguing.operations import track_gnd_proposals as operations
from core.accounts.rights import require
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, go_to, posted
from core.web.merging_form import locked_if_posted

_GET_OR_POST = require_http_methods(["GET", "HEAD", "POST"])
_DIALOG = "core/forms/dialog.html"


def _decidable(request: EditorRequest, pk: int) -> GndProposal:
    row = readable(request, pk)
    require(request.user, publishing_right(request.user, row.institution_id), row.institution_id)
    return row


@require_safe
def sheet(request: EditorRequest, pk: int) -> HttpResponse:
    dossier = Dossier(row := _decidable(request, pk))
    lines = sheet_of(dossier)
    context = {
        "gnd_proposal": row,
        "dossier": dossier,
        "lines": lines,
        "text": "\n".join(map(str, lines)),
        "estimate": estimate_of(dossier),
        "rivals": sent_by_others([row]),
    }
    return render(request, "cataloguing/gnd_proposals/sheet.html", context)


@_GET_OR_POST
def confirm(request: EditorRequest, pk: int) -> HttpResponse:
    dossier = Dossier(row := _decidable(request, pk))
    if not dossier.unconfirmed:
        return go_to(request, row.get_absolute_url())
    form = ConfirmationForm(posted(request), dossier.cautions)
    if form.is_valid():
        with refusal_shown_in(form):
            operations.confirm_gnd_proposal(row, dossier.cautions, request.POST.get("seal", ""), by=request.user)
            notify(request, _("The GND proposal has been confirmed."))
            return go_to(request, row.get_absolute_url())
    context = {"title": _("Confirm the GND proposal"), "button": _("Confirm"), "carried": {"seal": row.seal}}
    return form_page(request, "cataloguing/gnd_proposals/confirm.html", form, dossier=dossier, **context)


@_GET_OR_POST
def state(request: EditorRequest, pk: int) -> HttpResponse:
    with locked_if_posted(request):
        row = _decidable(request, pk)
        form = StateForm(posted(request), row, [] if row.is_under_way else sent_by_others([row]))
        if form.is_valid():
            with refusal_shown_in(form):
                operations.note_state(row, by=request.user, **form.cleaned_data)
                notify(request, _("The GND proposal has been saved."))
                return go_to(request, row.get_absolute_url())
    return form_page(request, _DIALOG, form, title=_("State of the GND proposal"), button=_("Save"))


@_GET_OR_POST
def send(request: EditorRequest) -> HttpResponse:
    rows = chosen_in(request.GET, request.user)
    form = SendingForm(posted(request), sent_by_others(rows))
    if form.is_valid():
        with refusal_shown_in(form):
            operations.note_all_as_sent(rows, by=request.user, **form.cleaned_data)
            notify(request, _("GND proposals noted as sent: %(count)s.") % {"count": len(rows)})
            sent = reverse("cataloguing:gnd_proposals", query={"stand": GndProposal.State.SENT})
            return go_to(request, sent if rows[1:] else rows[0].get_absolute_url())
    names = subject_of([row.record for row in rows])
    hint = _("For: %(names)s. Konvolut itself sends nothing to the GND.") % {"names": names}
    return form_page(request, _DIALOG, form, title=_("Note as sent"), button=_("Save"), hint=hint)


@require_POST
def discard(request: EditorRequest, pk: int) -> HttpResponse:
    row = readable(request, pk)
    operations.discard_gnd_proposal(row, by=request.user)
    notify(request, _("The GND proposal for “%(name)s” has been discarded.") % {"name": row})
    return redirect(reverse("cataloguing:gnd_proposals", query={"stand": row.state}))
