"""The public page for searching units."""

from django.http import HttpRequest, HttpResponseBase

from cataloguing.search.results import Results
from core.spreadsheets.lists import wants_spreadsheet
from portal.access import catalogue_page
from portal.catalogue.frame import show
from portal.catalogue.search.query import Query
from portal.catalogue.spreadsheets import public_columns

HITS_A_PAGE = 20


@catalogue_page
def search(request: HttpRequest) -> HttpResponseBase:
    results = Results(request, Query(request.GET))
    if wants_spreadsheet(request):
        return results.spreadsheet(public_columns(request))
    return show(request, "search/results", **results.context(HITS_A_PAGE))
