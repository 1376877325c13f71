"""The start page, the institution's texts and the visitor's list."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods

from authority.description.kinds import ACTORS, RecordKind
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, describe
from core.accounts.rights import VISITOR
from core.errors.views import is_scripted
from core.models import Institution, Site
from core.spreadsheets.lists import wants_spreadsheet
from core.text.folding import clean_line
from core.web.http import own_path, site_url
from portal.access import catalogue_page, public_view
from portal.catalogue import schema_org, visitor_list
from portal.catalogue.frame import name_of, show
from portal.catalogue.spreadsheets import units_spreadsheet
from portal.catalogue.units.holdings import collection_keys, with_sizes

COLLECTIONS_AT_HOME, NAMES_AT_HOME = 8, 8


@catalogue_page
def home(request: HttpRequest) -> HttpResponse:
    facets, keys = Facets(Finder(VISITOR)), collection_keys()
    often_named = [
        (_("Persons and bodies"), facets.records(ACTORS, NAMES_AT_HOME)),
        (_("Places"), facets.records([RecordKind.PLACE], NAMES_AT_HOME)),
    ]
    return show(
        request,
        "home",
        collections=with_sizes(describe(keys[:COLLECTIONS_AT_HOME], Edition.PUBLIC), facets),
        collection_count=len(keys),
        unit_count=len(facets.units),
        often_named=[(label, counts) for label, counts in often_named if counts],
        data=schema_org.of_site(name_of(Site.current()), site_url(request)),
    )


@catalogue_page
def imprint(request: HttpRequest) -> HttpResponse:
    holders = Institution.objects.filter(pk__in=gate.public_units().collections().values("institution"))
    return show(request, "imprint", institutions=holders)


@catalogue_page
def privacy(request: HttpRequest) -> HttpResponse:
    return show(request, "privacy", days=visitor_list.KEPT_FOR_DAYS)


@catalogue_page
def listed(request: HttpRequest) -> HttpResponseBase:
    units = describe(visitor_list.listed_keys(request), Edition.PUBLIC)
    if wants_spreadsheet(request):
        return units_spreadsheet(request, _("My list"), units)
    return show(request, "list", orders=visitor_list.orders_of(units, site_url(request)))


@require_http_methods(["GET", "HEAD", "POST"])
def _change_list(request: HttpRequest) -> HttpResponse:
    if request.method != "POST":  # a refusal leaves this address in the browser's bar
        return redirect("portal:list")
    keys = [] if "leeren" in request.POST else visitor_list.listed_keys(request)
    added, removed = (_keys_named(request.POST.getlist(name)) for name in ("merken", "entfernen"))
    wanted = [key for key in dict.fromkeys([*keys, *added]) if key not in removed]
    keys, refusal = wanted[: visitor_list.MOST_UNITS], ""
    if keys != wanted:
        full = _("The list holds at most %(count)s units. Print or send it, then empty it.")
        refusal = full % {"count": visitor_list.MOST_UNITS}
    response: HttpResponse
    if is_scripted(request):
        identifiers = gate.public_units().filter(pk__in=keys).values_list("identifier", flat=True)
        response = JsonResponse({"listed": list(identifiers), "refusal": refusal})
    else:
        response = redirect(own_path(request.POST.get("zurueck", "")) or "portal:list")
        if refusal:
            messages.warning(request, refusal)
    visitor_list.keep(response, keys)
    return response


def _keys_named(identifiers: list[str]) -> list[int]:
    """Of those that are public, in the same order."""
    named = [clean_line(identifier) for identifier in identifiers[: visitor_list.MOST_UNITS]]
    keys = dict(gate.public_units().filter(identifier__in=named).values_list("identifier", "pk"))
    return [keys[identifier] for identifier in named if identifier in keys]


change_list = public_view(_change_list, always_for_staff=True)
