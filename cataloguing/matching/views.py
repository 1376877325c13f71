"""The matching workbench."""

from collections.abc import Iterator
from typing import Any
from urllib.parse import urlencode

from django.core.paginator import Paginator
from django.http import HttpResponse, HttpResponseBase, QueryDict
from django.shortcuts import get_object_or_404, render
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from authority.description.headings import headings_of
from authority.description.kinds import RecordKind
from authority.duplicates.search import duplicates_of
from authority.gnd import client, offline
from authority.gnd.lookup import get_entity, known_holders
from authority.gnd.numbers import clean_number
from authority.models import Record
from authority.operations.confirm_merges import UnseenChange
from authority.picker.fields import keys_in
from authority.resolving.written import LONGEST_NAME
from authority.search.spreadsheet import CountedRecord, record_columns
from authority.sharing.access import as_read_by, records_for
from authority.sharing.rights import may_edit
from authority.store.records import load_records
from cataloguing.gnd_proposals.dossier import why_not_proposable
from cataloguing.gnd_proposals.reading import dossier_for
from cataloguing.gnd_proposals.twins import search_twins
from cataloguing.gnd_proposals.watching import numbers_found, with_new_numbers_first
from cataloguing.matching.candidates import Candidate, candidates_for, unmatched
from cataloguing.matching.evidence import evidence_for
from cataloguing.models import Unit
from cataloguing.operations.decide_matches import accept_match, reject_match
from cataloguing.tracked.gnd_proposals import GND_PROPOSALS
from core.accounts.rights import Right, require
from core.db.bulk import chunks
from core.errors import Refused
from core.history.notices import notify
from core.spreadsheets.lists import spreadsheet, wants_spreadsheet
from core.text.folding import sort_key
from core.web.http import EditorRequest, go_to, whole_number

_FILTERS = ("kind", "within", "aside")
_PAGE, _SHOWN = 50, 9


@require_safe
def workbench(request: EditorRequest) -> HttpResponseBase:
    """Shows the first `record` that is still without a number, or else a new number, or else the top of the list."""
    require(request.user, Right.READ)
    asked = request.GET
    within = Unit.objects.readable_by(request.user).filter(pk=whole_number(asked.get("within"))).first()
    kinds = [asked["kind"]] if asked.get("kind") in RecordKind.values else RecordKind.values
    uses = unmatched(request.user, kinds, within, set_aside=bool(asked.get("aside")))
    if wants_spreadsheet(request):
        return spreadsheet(request, _("Without a GND number"), record_columns(), _with_counts(uses))
    order, new_numbers = list(uses), numbers_found(request.user)
    wanted = [*keys_in(asked, "record")[:2], *(() if _filters(asked) else list(new_numbers)[:1]), *order[:1]]
    still_open = records_for(request.user).filter(gnd_id=None).in_bulk(wanted)
    record = next((as_read_by(request.user, still_open[pk]) for pk in wanted if pk in still_open), None)
    position = _position(uses, order, record)
    context = {
        "record": record,
        "evidence": evidence_for(record, request.user) if record else None,
        "duplicates": duplicates_of(record, request.user) if record else [],
        "within": within,
        "with_new_numbers": sorted(headings_of(new_numbers).values(), key=lambda heading: sort_key(heading.name)),
        "is_proposable": record and not why_not_proposable(record),
        "gnd_proposal": record and GND_PROPOSALS.rows_for(request.user).filter(record=record).first(),
        "collections": Unit.objects.readable_by(request.user).collections().defer("description").order_by("title"),
        "kinds": RecordKind.choices,
        "filters": _filters(asked),
        "back": record and f"{request.path}?{_filters(asked)}record={record.pk}&record={position['following']}",
    }
    return render(request, "cataloguing/matching/workbench.html", context | position)


def _with_counts(uses: dict[int, int]) -> Iterator[CountedRecord]:
    for pks in chunks(uses):
        records = load_records(pks)
        yield from (CountedRecord(records[pk], uses[pk]) for pk in pks if pk in records)


def _position(uses: dict[int, int], order: list[int], record: Record | None) -> dict[str, Any]:
    """The part of the list around the record, and the records that the ways on lead to."""
    at = order.index(record.pk) if record and record.pk in uses else -1
    page = Paginator(order, _PAGE).page(max(at, 0) // _PAGE + 1)
    headings, start = headings_of(page.object_list), page.start_index() - 1
    return {
        "total": len(order),
        "rows": [(headings[pk], uses[pk]) for pk in page.object_list if pk in headings],
        "following": order[(at + 1) % len(order)] if order else "",
        "earlier_page": order[start - _PAGE] if page.has_previous() else None,
        "later_page": order[start + _PAGE] if page.has_next() else None,
    }


@require_safe
def candidates(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.READ)
    record, query = as_read_by(request.user, _known(request, pk)), request.GET.get("q", "")[:LONGEST_NAME].strip()
    # Asking the service tells it the name. For one that must not be published, that is the user's decision.
    is_withheld = client.is_on() and not record.is_publishable and not query
    found, notice = ([], "") if is_withheld else _candidates(request, record, query)
    holders = known_holders([candidate.entity.number for candidate in found[:_SHOWN]], request.user)
    context = {
        "record": record,
        "rows": [(candidate, holders.get(candidate.entity.number)) for candidate in found[:_SHOWN]],
        "count": len(found),
        "notice": notice,
        "was_searched": not notice or offline.has_dump(),
        "is_withheld": is_withheld,
        "may_decide": may_edit(request.user, record),
    }
    return render(request, "cataloguing/matching/_candidates.html", context)


def _candidates(request: EditorRequest, record: Record, query: str) -> tuple[list[Candidate], str]:
    """With `alle_namen`, the twins that the page of a GND proposal shows."""
    by = request.user
    if request.GET.get("alle_namen") and not query:
        search = search_twins(dossier_for(record, by), by)
        return search.candidates, search.notice
    found, notice = candidates_for(record, evidence_for(record, by), query)
    return found if query else with_new_numbers_first(found, record, by), notice


@require_POST
def decide(request: EditorRequest, pk: int) -> HttpResponse:
    require(request.user, Right.ADD_NAMES)
    record, sent, by = _known(request, pk), request.POST, request.user
    name = str(as_read_by(by, record))
    decision, following = sent.get("decision"), whole_number(sent.get("following"))
    if decision in ("none", "propose"):
        reject_match(record, "", by=by)
        notify(request, _("“%(name)s” has been set aside.") % {"name": name})
        if decision == "propose":
            back = f"{_list_url(request)}record={following}"
            return go_to(request, reverse("cataloguing:prepare_gnd_proposal", args=[pk], query={"zurueck": back}))
    elif decision not in ("accept", "reject") or not sent.get("number"):
        raise Refused(_("Choose a candidate first."))
    elif decision == "accept":
        number = clean_number(sent.get("number", ""))
        entity = get_entity(number)
        holder = whole_number(sent.get(f"holder-{number}")) or None
        try:
            accept_match(record, entity, by=by, merge_into=holder)
        except UnseenChange:
            back = f"{_list_url(request)}record={pk}&record={following}"
            pair = urlencode({"record": [holder, pk], "fest": 1, "zurueck": back}, doseq=True)
            return go_to(request, f"{reverse('authority:merge')}?{pair}")
        notify(request, _("“%(name)s” is now linked to GND %(number)s.") % {"name": name, "number": entity.number})
    else:
        number, following = clean_number(sent.get("number", "")), pk
        reject_match(record, number, by=by)
        notify(request, _("GND %(number)s rejected.") % {"number": number})
        if sent.get("alle_namen"):
            return go_to(request, f"{_list_url(request)}record={pk}&alle_namen=1")
    return go_to(request, f"{_list_url(request)}record={following}")


def _known(request: EditorRequest, pk: int) -> Record:
    return get_object_or_404(records_for(request.user), pk=pk)


def _list_url(request: EditorRequest) -> str:
    return f"{reverse('cataloguing:matching')}?{_filters(request.GET)}"


def _filters(asked: QueryDict) -> str:
    """The start of a query string that keeps the list as it is."""
    return "".join(f"{urlencode({name: asked[name]})}&" for name in _FILTERS if asked.get(name))
