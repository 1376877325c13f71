"""The public page for searching units."""

from django.http import HttpRequest, HttpResponse

from authority.search.by_name import Hit, best_hits
from cataloguing.search.excerpts import Highlighter
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, describe
from core.accounts.rights import VISITOR
from core.web.http import page_of
from portal.access import catalogue_page
from portal.catalogue.frame import show
from portal.catalogue.search.query import MODES, ORDERS, Query
from portal.catalogue.search.refinements import Choice, Refinements, wider_searches

HITS_A_PAGE, NAMES_SHOWN, LONGEST_NAME = 20, 3, 80


@catalogue_page
def search(request: HttpRequest) -> HttpResponse:
    query = Query(request.GET)
    hits = query.hits()
    refinements, highlighter = Refinements(query, hits), Highlighter(hits.condition)
    page = page_of(request, hits, HITS_A_PAGE)
    rows = [highlighter.shown(unit) for unit in describe(page.object_list, Edition.PUBLIC)]
    context = {
        "query": query,
        "mode": query.mode,
        "page": page,
        "rows": rows,
        "facets": refinements.facets(),
        "histogram": refinements.histogram(),
        "filters": list(refinements.filters()),
        "wider": [] if rows else wider_searches(refinements),
        "carried": refinements.carried(),
        "parameters": refinements.url(),
        "orders": [(key, Choice(str(label), refinements.url(folge=key))) for key, label in ORDERS],
        "mode_urls": {key or "text": refinements.url(modus=key) for key in MODES},
        "names": _names(query) if page.number == 1 else [],
    }
    return show(request, "search/results", **context)


def _names(query: Query) -> list[Hit]:
    """The records that plain words may mean."""
    text = query.cleaned_data.get("q", "")
    if query.changed_data != ["q"] or len(text) > LONGEST_NAME or " -" in f" {text}":
        return []
    return best_hits(text, gate.public_records(), by=VISITOR, limit=NAMES_SHOWN)
