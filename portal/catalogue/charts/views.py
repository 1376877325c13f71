"""The pages that draw a search on a map, and a correspondence over time and as a network."""

from urllib.parse import urlsplit

from django.http import HttpRequest, HttpResponse

from authority.description.headings import Heading, headings_of
from cataloguing.search.conditions import Condition, Linked, Within
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.search.letters import letters_among
from cataloguing.search.query import EITHER, ROLE_MARK
from cataloguing.search.refinements import Refinements
from cataloguing.search.terms import Key
from core.accounts.rights import VISITOR
from core.models import Site
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS
from portal.access import catalogue_page
from portal.addresses import record_url, search_url, unit_url
from portal.catalogue.charts.network import MOST_PARTIES, network_of
from portal.catalogue.charts.places import places_in, plan_of
from portal.catalogue.charts.timeline import timeline_of
from portal.catalogue.frame import record_or_404, show, unit_or_404
from portal.catalogue.search.query import Query


@catalogue_page
def places(request: HttpRequest) -> HttpResponse:
    """Without tiles no page leads here, and the address gives only the list of places."""
    query = Query(request.GET)
    hits = query.hits()
    refinements = Refinements(query, hits)
    found, is_cut = places_in(refinements)
    tiles = Site.current().tile_url
    response = show(
        request,
        "charts/map",
        total=len(hits),
        places=found if tiles else sorted(found, key=lambda place: -place.units),
        is_cut=is_cut,
        plan=plan_of(found) if tiles else None,
        filters=list(refinements.filters(all_fields=True)),
        parameters=refinements.url(),
    )
    if tiles:
        address = urlsplit(tiles.replace("{s}", "*"))
        # What django-csp's decorator would set, were the address known when the module is loaded.
        response._csp_update = {"img-src": [f"{address.scheme}://{address.netloc}"]}  # type: ignore[attr-defined]
    return response


@catalogue_page
def letters_of_unit(request: HttpRequest, identifier: str) -> HttpResponse:
    unit = unit_or_404(identifier)
    context = {"subject": unit, "subject_url": unit_url("", unit.identifier)}
    return _correspondence(request, Within(unit.pk), {"zweig": unit.identifier}, None, context)


@catalogue_page
def letters_of_record(request: HttpRequest, identifier: str) -> HttpResponse:
    record = record_or_404(identifier)
    condition, search = Linked((record.pk,), (*WRITERS, *ADDRESSEES)), {"mit": record.identifier + ROLE_MARK + EITHER}
    context = {"subject": record, "subject_url": record_url("", record.identifier)}
    return _correspondence(request, condition, search, headings_of([record.pk]).get(record.pk), context)


def _correspondence(
    request: HttpRequest,
    condition: Condition,
    search: dict[str, str],
    centre: Heading | None,
    context: dict[str, object],
) -> HttpResponse:
    finder, search = Finder(VISITOR), search | {"briefe": "on"}
    letters = letters_among(finder, finder.find(condition))
    years = {int(year): units for year, units in Facets(finder, letters).counts(Key.FIRST_YEAR).items()}
    return show(
        request,
        "charts/correspondence",
        total=len(letters),
        undated=len(letters) - sum(years.values()),
        letters_url=search_url(**search),
        timeline=timeline_of(years, search),
        network=network_of(finder, letters, search, centre),
        most_parties=MOST_PARTIES,
        **context,
    )
