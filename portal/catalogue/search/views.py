from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from cataloguing.reading import Edition, describe
from cataloguing.search.excerpts import Highlighter
from core.http import page_of
from portal.access import public_view
from portal.catalogue.search.query import MODES, Query
from portal.catalogue.search.refinements import Choice, Refinements

HITS_A_PAGE = 20


@public_view
@require_safe
def search(request: HttpRequest) -> HttpResponse:
    query = Query(request.GET)
    hits = query.hits()
    refinements, highlighter = Refinements(query, hits), Highlighter(hits.condition)
    page = page_of(request, hits, HITS_A_PAGE)
    rows = [
        {
            "unit": unit,
            "title": highlighter.pieces(str(unit)),
            "shelfmark": highlighter.pieces(unit.shelfmark),
            "excerpts": highlighter.excerpts(unit),
        }
        for unit in describe(page.object_list, Edition.PUBLIC)
    ]
    orders = query.fields["folge"].choices  # type: ignore[attr-defined]
    context = {
        "query": query,
        "mode": query.mode,
        "page": page,
        "rows": rows,
        "facets": refinements.facets(),
        "histogram": refinements.histogram(),
        "filters": list(refinements.filters()),
        "carried": refinements.carried(),
        "parameters": refinements.url(),
        "orders": [(key, Choice(label, refinements.url(folge=key))) for key, label in orders],
        "modes": [(key, Choice(str(label), refinements.url(modus=key))) for key, (label, _fields) in MODES.items()],
    }
    return render(request, "portal/search/results.html", context)
