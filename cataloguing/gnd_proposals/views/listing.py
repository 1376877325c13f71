"""The list of the names that could be proposed to the GND, and of the proposals in each state."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import pgettext
from django.views.decorators.http import require_POST, require_safe

from authority.description.headings import headings_of
from authority.description.kinds import RecordKind
from authority.gnd import client, offline
from authority.models import Record
from authority.resolving.written import LONGEST_NAME
from authority.search.by_name import search_names
from authority.sharing.access import records_for
from authority.sharing.rights import may_publish
from cataloguing.gnd_proposals import jobs, reading
from cataloguing.gnd_proposals.dossier import KINDS, Dossier, why_not_proposable
from cataloguing.gnd_proposals.sufficiency import estimate_of
from cataloguing.gnd_proposals.watching import numbers_found
from cataloguing.models import GndProposal, Unit
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from core.accounts.rights import Right, institutions_for, require
from core.jobs.queue import start_job
from core.spreadsheets.lists import Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of, whole_number

State = GndProposal.State


@require_safe
def gnd_proposals(request: EditorRequest) -> HttpResponseBase:
    """Without `stand`, the names that have no proposal. Those that most units would gain from come first."""
    user, asked = request.user, request.GET
    require(user, Right.ADD_NAMES)
    state = asked["stand"] if asked.get("stand") in State.values else ""
    collections = Unit.objects.readable_by(user).collections().defer("description").order_by("title")
    records = _filtered(request, records_for(user) if state else reading.unproposed(user), collections)
    if state:
        listed = GND_PROPOSALS.rows_for(user).filter(state=state, record__in=records.values("pk"))
        listed = listed.select_related("record__gnd_sighting", "institution").annotate(
            units=reading.unit_count(user, "record")
        )
        listed = listed.order_by("-units", "record__name_key", "pk")
        if wants_spreadsheet(request):
            return spreadsheet(request, _("GND proposals"), _columns(), listed)
        context = _proposals(request, listed, state)
    else:
        ranked = records.annotate(units=reading.unit_count(user, "pk")).order_by("-units", "name_key", "pk")
        if wants_spreadsheet(request):
            return _names_as_spreadsheet(request, ranked)
        context = _names(request, ranked, records.count())
    counts = reading.counts_by_state(user)
    context |= {
        "state": state,
        "states": [(value, label, counts.get(value, 0)) for value, label in State.choices],
        "collections": collections,
        "kinds": [(kind, RecordKind(kind).label) for kind in KINDS],
        "is_filtered": any(asked.get(name) for name in ("q", "art", "bestand", "geprueft")),
    }
    return render(request, "cataloguing/gnd_proposals/list.html", context)


def _filtered(request: EditorRequest, records: QuerySet[Record], collections: QuerySet[Unit]) -> QuerySet[Record]:
    asked = request.GET
    if asked.get("art") in KINDS:
        records = records.filter(kind=asked["art"])
    if (pk := whole_number(asked.get("bestand"))) and collections.filter(pk=pk).exists():
        records = records.filter(pk__in=reading.named_in(pk))
    if asked.get("geprueft"):
        records = records.filter(pk__in=reading.set_aside())
    text = asked.get("q", "")[:LONGEST_NAME].strip()
    return search_names(text, records, by=request.user) if text else records


def _names(request: EditorRequest, ranked: QuerySet[Any], total: int) -> dict[str, Any]:
    paginator = Paginator(ranked.values_list("pk", "units"), 50)
    paginator.count = total  # spares the counting of everyone's units
    page = paginator.get_page(request.GET.get("seite"))
    units = dict(page)
    headings, aside = headings_of(units), set(reading.set_aside().filter(record_pk__in=list(units)))
    rivals = reading.rivals_of([GndProposal(record_id=pk) for pk in units])
    rows = [
        {"name": headings[pk], "kind": RecordKind(headings[pk].kind).label, "units": count}
        | {"is_set_aside": pk in aside, "rivals": others}
        for (pk, count), others in zip(units.items(), rivals, strict=True)
        if pk in headings
    ]
    return {"page": page, "rows": rows}


def _proposals(request: EditorRequest, listed: QuerySet[GndProposal], state: str) -> dict[str, Any]:
    user, page = request.user, page_of(request, listed)
    shown, found = list(page), numbers_found(user)
    rows = [
        {"gnd_proposal": one, "rivals": rivals, "has_new_number": one.record_id in found}
        | {"hindrance": why_not_proposable(one.record)}
        for one, rivals in zip(shown, reading.rivals_of(shown), strict=True)
    ]
    for one, row in zip(shown, rows, strict=True) if state == State.PREPARED else ():
        dossier = Dossier(one)
        row |= {"dossier": dossier, "estimate": estimate_of(dossier)}
        row["may_leave"] = may_publish(user, one.institution_id) and not dossier.obstacle
    return {
        "page": page,
        "rows": rows,
        "any_may_leave": any(row.get("may_leave") for row in rows),
        "shows_institutions": institutions_for(user).count() > 1,
        "can_look": client.is_on() or offline.has_dump(),
    }


def _columns() -> Columns[Any]:
    return [
        (_("Name"), lambda one: one.record),
        (_("Identifier"), lambda one: one.record.identifier),
        (_("Units"), lambda one: one.units),
        (_("Institution"), lambda one: one.institution),
        (pgettext("GND proposal", "State"), lambda one: one.get_state_display()),
        (_("Sent on"), lambda one: one.sent_on),
        (_("Answered on"), lambda one: one.answered_on),
        (_("GND number"), lambda one: one.record.gnd_id),
        (_("Internal note"), lambda one: one.note),
    ]


def _names_as_spreadsheet(request: EditorRequest, ranked: QuerySet[Record]) -> HttpResponseBase:
    aside = set(reading.set_aside())
    columns: Columns[Any] = [
        (_("Name"), str),
        (_("Identifier"), lambda record: record.identifier),
        (_("Kind"), lambda record: record.get_kind_display()),
        (_("Units"), lambda record: record.units),
        (_("Not in the GND"), lambda record: record.pk in aside),
    ]
    names = ranked.only("name", "dates", "identifier", "kind").iterator()
    return spreadsheet(request, _("Without a GND number"), columns, names)


@require_POST
def look(request: EditorRequest) -> HttpResponse:
    return redirect(start_job(jobs.look, title=_("Look for sent names in the GND"), by=request.user))
