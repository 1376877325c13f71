"""The page of a GND proposal, on which its facts are chosen, with the estimate and the search for a twin."""

from contextlib import suppress
from copy import copy

from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from authority.gnd import client, offline
from authority.models import Record
from authority.sharing.access import records_for
from authority.sharing.rights import home_of, may_edit, may_publish
from cataloguing.gnd_proposals.dossier import Dossier, why_not_proposable
from cataloguing.gnd_proposals.forms import ChoiceForm
from cataloguing.gnd_proposals.reading import rivals_of
from cataloguing.gnd_proposals.sufficiency import estimate_of
from cataloguing.gnd_proposals.twins import search_twins
from cataloguing.gnd_proposals.watching import numbers_found
from cataloguing.models import GndProposal
from cataloguing.operations.prepare_gnd_proposal import apply_choice, current, prepare_gnd_proposal
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS, confirmation_in_words
from core.accounts.rights import Right, institutions_for, may, require
from core.errors import Refused
from core.history.notices import notify
from core.web.forms import refusal_shown_in
from core.web.http import EditorRequest, form_page, own_path, posted, saved, whole_number
from core.web.merging_form import locked_if_posted

_GET_OR_POST = require_http_methods(["GET", "HEAD", "POST"])


def readable(request: EditorRequest, pk: int) -> GndProposal:
    require(request.user, Right.ADD_NAMES)
    return get_object_or_404(GND_PROPOSALS.rows_for(request.user).select_related("record", "institution"), pk=pk)


@_GET_OR_POST
def prepare(request: EditorRequest, pk: int) -> HttpResponse:
    """Leads to the record's proposal if it has one. Where a colleague was quicker, the form is merged into theirs."""
    dossier = _dossier_of_name(request, pk)
    if dossier.gnd_proposal.pk and request.method != "POST":
        return redirect(_address(request, dossier.gnd_proposal))
    return _edit(request, dossier)


@_GET_OR_POST
def gnd_proposal(request: EditorRequest, pk: int) -> HttpResponse:
    return _edit(request, Dossier(readable(request, pk)))


def _dossier_of_name(request: EditorRequest, pk: int) -> Dossier:
    """`vorschlag` or `einrichtung` chooses among several."""
    user, asked = request.user, request.GET
    require(user, Right.ADD_NAMES)
    record: Record = get_object_or_404(records_for(user), pk=pk)
    rows, institutions = GND_PROPOSALS.rows_for(user).filter(record=record), institutions_for(user, Right.ADD_NAMES)
    named = institutions.filter(pk=whole_number(asked.get("einrichtung"))).first()
    own = rows.filter(institution__in=[named] if named else institutions)
    if row := rows.filter(pk=whole_number(asked.get("vorschlag"))).first() or own.first():
        return Dossier(row)
    if not (institution := named or institutions.filter(pk=record.institution_id or 0).first() or home_of(user)):
        raise Refused(_("Set up an institution first."))
    return Dossier.unprepared(record, institution)


def _address(request: EditorRequest, row: GndProposal) -> str:
    back = own_path(request.GET.get("zurueck", ""))
    return row.get_absolute_url() + (f"?{urlencode({'zurueck': back})}" if back else "")


def _edit(request: EditorRequest, dossier: Dossier) -> HttpResponse:
    offered = dossier.offered  # slow for a name with many units, and so read before the lock is taken
    with locked_if_posted(request):
        if request.method == "POST" and dossier.gnd_proposal.pk:
            dossier.gnd_proposal = current(dossier.gnd_proposal, request.user)
        form = ChoiceForm(posted(request), dossier, offered)
        if form.is_valid():
            with refusal_shown_in(form):
                url = _address(request, prepare_gnd_proposal(dossier, form.choice(), by=request.user))
                notify(request, _("The GND proposal has been saved."))
                return saved(redirect(url), url)
    return _page(request, dossier, form)


def _page(request: EditorRequest, dossier: Dossier, form: ChoiceForm) -> HttpResponse:
    user, row, record = request.user, dossier.gnd_proposal, dossier.record
    hindrance, may_prepare = why_not_proposable(record), may(user, Right.ADD_NAMES, row.institution_id)
    context = {
        "gnd_proposal": row,
        "record": record,
        "dossier": dossier,
        "hindrance": hindrance,
        "estimate": estimate_of(dossier),
        "rivals": rivals_of([row])[0],
        "confirmation": row.confirmation and confirmation_in_words(row.confirmation),
        "has_new_number": bool(row.pk) and record.pk in numbers_found(user),
        "shows_form": form.is_bound or (may_prepare and row.is_prepared and not hindrance),
        "may_publish": may_publish(user, row.institution_id),
        "may_discard": may_prepare if row.is_prepared else may_publish(user, row.institution_id),
        "may_edit_record": may_edit(user, record),
        "other_institutions": [] if row.pk else institutions_for(user, Right.ADD_NAMES).exclude(pk=row.institution_id),
        "back": own_path(request.GET.get("zurueck", "")),
        "which": urlencode({"vorschlag": row.pk} if row.pk else {"einrichtung": row.institution_id}),
        "list_url": reverse("cataloguing:gnd_proposals", query={"stand": row.state} if row.pk else None),
    }
    return form_page(request, "cataloguing/gnd_proposals/gnd_proposal.html", form, **context)


@require_POST
def estimate(request: EditorRequest, pk: int) -> HttpResponse:
    """Of the form as it stands. Nothing is saved."""
    dossier = _dossier_of_name(request, pk)
    form, row = ChoiceForm(request.POST, dossier, dossier.offered), copy(dossier.gnd_proposal)
    form.take_as_typed()
    form.is_valid()
    with suppress(Refused):  # saving tells the cause
        apply_choice(row, dossier, form.choice())
        dossier.gnd_proposal = row
    return render(request, "cataloguing/gnd_proposals/_estimate.html", {"estimate": estimate_of(dossier)})


@require_safe
def twins(request: EditorRequest, pk: int) -> HttpResponse:
    dossier = _dossier_of_name(request, pk)
    if cause := why_not_proposable(dossier.record):
        raise Refused(cause)
    context = {
        "record": dossier.record,
        "search": search_twins(dossier, request.user),
        "is_off": not (client.is_on() or offline.has_dump()),
    }
    return render(request, "cataloguing/gnd_proposals/_twins.html", context)
