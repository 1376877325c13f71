"""The list and search of records, and the alphabetical index."""

from dataclasses import dataclass

from django.http import HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _

from authority.description.kinds import RecordKind
from authority.models import Record
from authority.relations.roles import Related, references, relations_by_record
from authority.search.alphabet import browse
from authority.search.by_name import matched_variants
from authority.search.query import KIND_CHOICES, RecordQuery, of_kind
from authority.search.spreadsheet import CountedRecord, counted, record_columns
from authority.sharing.access import records_for, relations_for
from authority.store.uses import unit_counts
from authority.thesaurus.tree import trails_of
from authority.works.authors import author_names
from core.accounts.rights import By
from core.spreadsheets.lists import MOST_ROWS, Columns, spreadsheet, wants_spreadsheet
from core.web.http import EditorRequest, page_of, whole_number


@dataclass(frozen=True)
class ListedRecord:
    record: Record
    variant: str
    trail: list[str]
    references: list[Related]
    units: int
    authors: str


def rows_of(records: list[Record], by: By, searched: str = "") -> list[ListedRecord]:
    pks = [record.pk for record in records]
    variants = matched_variants(searched, pks, by=by) if searched else {}
    see = relations_by_record(pks, references() & relations_for(by))
    trails = {pk: [term.name for term in above] for pk, above in trails_of(records_for(by), records).items()}
    units = unit_counts(pks, by)
    authors = author_names([r.pk for r in records if r.kind == RecordKind.WORK], relations_for(by))
    return [
        ListedRecord(r, variants.get(r.pk, ""), trails[r.pk], see[r.pk], units.get(r.pk, 0), authors.get(r.pk, ""))
        for r in records
    ]


def records(request: EditorRequest) -> HttpResponseBase:
    query = RecordQuery(request.GET, records_for(request.user), by=request.user)
    if wants_spreadsheet(request):
        listed = counted(query.records()[: MOST_ROWS + 1], lambda pks: unit_counts(pks, request.user))
        columns: Columns[CountedRecord] = [*record_columns(), (_("Status"), lambda row: row.record.status.label)]
        return spreadsheet(request, _("Authority records"), columns, listed)
    page = page_of(request, query.records().defer("description", "from_gnd"))
    context = {
        "query": query,
        "page": page,
        "rows": rows_of(list(page), request.user, query.name_text),
        "kinds": RecordKind.choices,
        "suggestions": [] if page.object_list else query.suggestions(),
    }
    return render(request, "authority/editor/list.html", context)


def index(request: EditorRequest) -> HttpResponse:
    word, kind = request.GET.get("wort", ""), request.GET.get("art", "")
    page = browse(
        word,
        of_kind(Record.objects.all(), kind) if kind else None,
        at=whole_number(request.GET.get("ab")),
        by=request.user,
    )
    units = unit_counts({name.record_id for name in page.entries}, request.user)
    entries = [(name, units.get(name.record_id, 0)) for name in page.entries]
    context = {"word": word, "kind": kind, "kinds": KIND_CHOICES, "page": page, "entries": entries}
    return render(request, "authority/editor/index.html", context)
