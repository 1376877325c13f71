"""The public search for records, their alphabetical index and the thesaurus."""

from collections.abc import Sequence
from functools import partial
from string import ascii_uppercase
from typing import NamedTuple

from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import render
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from authority.description.kinds import TERMS, RecordKind
from authority.models import Record
from authority.models.names import Name
from authority.relations.roles import Related, references, relations_by_record
from authority.search.alphabet import browse
from authority.search.by_name import matched_variants
from authority.search.meant import offered_names
from authority.search.query import KIND_CHOICES, RecordQuery, of_kind
from authority.search.spreadsheet import counted, record_columns
from authority.thesaurus import tree as thesaurus
from authority.works.authors import author_names
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from core.accounts.rights import VISITOR
from core.spreadsheets.lists import MOST_PUBLIC_ROWS, spreadsheet, wants_spreadsheet
from core.web.http import page_of, whole_number
from portal.access import catalogue_page
from portal.addresses import record_url, term_url
from portal.catalogue.frame import record_or_404, show
from portal.catalogue.outline import Outline, OutlineNode

RECORDS_A_PAGE, TERMS_A_PAGE = 50, 100


class _Row(NamedTuple):
    record: Record
    units: int
    references: list[Related]
    authors: str
    variant: str = ""
    trail: Sequence[Record] = ()
    name: Name | None = None
    """The entry of the alphabetical index."""


@catalogue_page
def records(request: HttpRequest) -> HttpResponseBase:
    query = RecordQuery(request.GET, gate.public_records(), by=VISITOR)
    if wants_spreadsheet(request):
        count = partial(Facets(Finder(VISITOR)).counts_for, Key.RECORD)
        listed = counted(query.records()[: MOST_PUBLIC_ROWS + 1], count)
        return spreadsheet(request, _("Names and terms"), record_columns(), listed)
    page = page_of(request, query.records(), RECORDS_A_PAGE)
    found = list(page)
    keys, trails = [record.pk for record in found], thesaurus.trails_of(gate.public_records(), found)
    variants = matched_variants(query.name_text, keys, by=VISITOR) if query.name_text else {}
    rows = [row._replace(variant=variants.get(row.record.pk, ""), trail=trails[row.record.pk]) for row in _rows(found)]
    meant = [] if rows else query.suggestions()
    return show(request, "records/search", query=query, page=page, rows=rows, suggestions=meant)


@catalogue_page
def index(request: HttpRequest) -> HttpResponse:
    word, kind, at = (request.GET.get(name, "") for name in ("ab", "art", "stelle"))
    start = whole_number(at) if at else None
    leaf = browse(word, of_kind(gate.public_records(), kind), at=start, by=VISITOR, size=RECORDS_A_PAGE)
    rows = _rows([name.record for name in leaf.entries])
    rows = [row._replace(name=name) for row, name in zip(rows, leaf.entries, strict=True)]
    context = {"word": word, "kind": kind, "kinds": KIND_CHOICES, "letters": ascii_uppercase}
    return show(request, "records/index", leaf=leaf, rows=rows, **context)


@catalogue_page
def terms(request: HttpRequest) -> HttpResponse:
    known = gate.public_records()
    kinds = [kind for kind in RecordKind if known.filter(kind=kind).exists()]
    term = record_or_404(request.GET["begriff"]) if request.GET.get("begriff") else None
    wanted = [term.kind] if term else [request.GET.get("art"), *TERMS, *kinds]
    kind = next((kind for kind in wanted if kind in kinds), None)
    below = thesaurus.narrower_terms(known, term.pk) if term else thesaurus.top_terms(known, kind or "")
    page = page_of(request, below, TERMS_A_PAGE)
    outline = Outline(_nodes(list(page)))
    for node in reversed(_nodes([*thesaurus.broader_terms(known, term), term], term) if term else []):
        node.below, outline = outline if outline.nodes else None, Outline([node])
    return show(request, "records/thesaurus", kinds=kinds, kind=kind, term=term, outline=outline, page=page)


@catalogue_page
def narrower_terms(request: HttpRequest) -> HttpResponse:
    term = record_or_404(request.GET.get("begriff", ""))
    below = list(thesaurus.narrower_terms(gate.public_records(), term.pk)[: TERMS_A_PAGE + 1])
    more = f"{term_url(term.identifier)}&seite=2" if below[TERMS_A_PAGE:] else ""
    return render(request, "portal/_outline.html", {"outline": Outline(_nodes(below[:TERMS_A_PAGE]), later_url=more)})


@catalogue_page
def suggestions(request: HttpRequest) -> HttpResponse:
    among = of_kind(gate.public_records(), request.GET.get("art", ""))
    return JsonResponse({"names": offered_names(request.GET.get("q", ""), among, by=VISITOR)})


def _rows(found: Sequence[Record]) -> list[_Row]:
    keys = {record.pk for record in found}
    counts = Facets(Finder(VISITOR)).counts_for(Key.RECORD, keys)
    see = relations_by_record(keys, gate.public_relations() & references())
    authors = author_names([r.pk for r in found if r.kind == RecordKind.WORK], gate.public_relations())
    return [_Row(record, counts[record.pk], see[record.pk], authors.get(record.pk, "")) for record in found]


def _nodes(found: Sequence[Record], current: Record | None = None) -> list[OutlineNode]:
    """A term with narrower ones leads down the tree, any other to its own page."""
    keys = [record.pk for record in found]
    counts = Facets(Finder(VISITOR)).counts_for(Key.RECORD, keys)
    parents = thesaurus.narrower_counts(gate.public_records(), keys)
    nodes = []
    for record in found:
        is_parent, is_current = record.pk in parents, record == current
        url = term_url(record.identifier) if is_parent and not is_current else record_url("", record.identifier)
        branch_url = term_url(record.identifier, "portal:narrower_terms") if is_parent else ""
        nodes.append(OutlineNode(str(record), url, _units(counts[record.pk]), branch_url, is_current))
    return nodes


def _units(count: int) -> str:
    number = number_format(count, force_grouping=True)
    return ngettext("%(number)s unit", "%(number)s units", count) % {"number": number} if count else ""
