"""The search by descriptor: a form, the alphabetical index and the thesaurus."""

from collections.abc import Sequence
from string import ascii_uppercase
from typing import Any

from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.utils.formats import number_format
from django.utils.translation import ngettext

from authority.description.kinds import TERMS, RecordKind
from authority.models import Record
from authority.relations.roles import references, relations_by_record
from authority.search.alphabet import browse
from authority.search.by_name import best_hits, matched_variants
from authority.search.query import KIND_CHOICES
from cataloguing.search.finder import Finder
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition
from core.accounts.rights import VISITOR
from core.web.http import page_of
from core.web.numbers import whole_number
from portal.access import catalogue_page
from portal.addresses import record_url
from portal.catalogue.frame import record_or_404, show
from portal.catalogue.outline import Outline, OutlineNode
from portal.catalogue.records import thesaurus
from portal.catalogue.records.query import PublicRecordQuery, public_of_kind
from portal.catalogue.records.usage import unit_counts

RECORDS_A_PAGE, TERMS_A_PAGE, SUGGESTIONS, LONGEST_NAME = 50, 100, 8, 300


@catalogue_page
def records(request: HttpRequest) -> HttpResponse:
    query = PublicRecordQuery(request.GET)
    page = page_of(request, query.records(), RECORDS_A_PAGE)
    found = list(page)
    keys, trails = [record.pk for record in found], thesaurus.broader_terms(found)
    variants = matched_variants(query.name_text, keys, by=VISITOR) if query.name_text else {}
    rows = [
        row | {"variant": variants.get(row["record"].pk), "trail": trails[row["record"].pk]} for row in _rows(found)
    ]
    return show(request, "records/search", query=query, page=page, rows=rows, mode="namen", way="search")


@catalogue_page
def index(request: HttpRequest) -> HttpResponse:
    word, kind, at = (request.GET.get(name, "") for name in ("ab", "art", "stelle"))
    start = whole_number(at) if at else None
    leaf = browse(word, public_of_kind(kind), at=start, by=VISITOR, size=RECORDS_A_PAGE)
    rows = [
        row | {"name": name} for name, row in zip(leaf.entries, _rows([n.record for n in leaf.entries]), strict=True)
    ]
    context = {"word": word, "kind": kind, "kinds": KIND_CHOICES, "letters": ascii_uppercase}
    return show(request, "records/index", leaf=leaf, rows=rows, mode="namen", way="index", **context)


@catalogue_page
def terms(request: HttpRequest) -> HttpResponse:
    kinds = [kind for kind in RecordKind if public_of_kind(kind).exists()]
    term = record_or_404(request.GET["begriff"]) if request.GET.get("begriff") else None
    wanted = [term.kind] if term else [request.GET.get("art"), *TERMS, *kinds]
    kind = next((kind for kind in wanted if kind in kinds), None)
    page = page_of(request, thesaurus.terms_below(term) if term else thesaurus.top_terms(kind or ""), TERMS_A_PAGE)
    outline = Outline(_nodes(list(page)))
    for node in reversed(_nodes([*thesaurus.broader_terms([term])[term.pk], term], term) if term else []):
        node.below, outline = outline if outline.nodes else None, Outline([node])
    return show(
        request,
        "records/thesaurus",
        kinds=kinds,
        kind=kind,
        term=term,
        outline=outline,
        page=page,
        mode="namen",
        way="terms",
    )


@catalogue_page
def narrower_terms(request: HttpRequest) -> HttpResponse:
    term = record_or_404(request.GET.get("begriff", ""))
    below = list(thesaurus.terms_below(term)[: TERMS_A_PAGE + 1])
    more = f"{thesaurus.term_url(term)}&seite=2" if below[TERMS_A_PAGE:] else ""
    return render(request, "portal/_outline.html", {"outline": Outline(_nodes(below[:TERMS_A_PAGE]), later_url=more)})


@catalogue_page
def suggestions(request: HttpRequest) -> HttpResponse:
    text, among = request.GET.get("q", "")[:LONGEST_NAME], public_of_kind(request.GET.get("art", ""))
    hits = best_hits(text, among, by=VISITOR, limit=SUGGESTIONS)
    return JsonResponse({"names": [{"name": hit.record.name, "note": hit.variant or hit.record.dates} for hit in hits]})


def _rows(found: Sequence[Record]) -> list[dict[str, Any]]:
    keys = {record.pk for record in found}
    counts = unit_counts(Finder(Edition.PUBLIC).visible, keys)
    see = relations_by_record(keys, gate.public_relations() & references())
    return [{"record": record, "units": counts[record.pk], "references": see[record.pk]} for record in found]


def _nodes(found: Sequence[Record], current: Record | None = None) -> list[OutlineNode]:
    """A term with narrower ones leads down the tree, any other to its own page."""
    counts, parents = (
        unit_counts(Finder(Edition.PUBLIC).visible, (r.pk for r in found)),
        thesaurus.having_narrower(found),
    )
    return [
        OutlineNode(
            str(record),
            thesaurus.term_url(record)
            if record.pk in parents and record != current
            else record_url("", record.identifier),
            _units(counts[record.pk]),
            thesaurus.term_url(record, "portal:narrower_terms") if record.pk in parents else "",
            record == current,
        )
        for record in found
    ]


def _units(count: int) -> str:
    number = number_format(count, force_grouping=True)
    return ngettext("%(number)s unit", "%(number)s units", count) % {"number": number} if count else ""
