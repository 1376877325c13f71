"""The public pages of the holdings and of a unit, and the editor's preview of them."""

from itertools import groupby

from django.core.paginator import Paginator
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from cataloguing.editor.fetching import readable_unit
from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe, describe_one
from cataloguing.visibility.restrictions import hiding_reasons
from core.accounts.rights import VISITOR
from core.spreadsheets.lists import wants_spreadsheet
from core.web.http import EditorRequest, page_of, site_url
from portal.access import catalogue_page
from portal.catalogue import schema_org
from portal.catalogue.downloads import OFFERS
from portal.catalogue.frame import show, unit_or_404
from portal.catalogue.spreadsheets import units_spreadsheet
from portal.catalogue.units import scans, tree
from portal.catalogue.units.holdings import HoldingGroup, tectonics, with_sizes
from portal.catalogue.units.sheet import UnitSheet

COLLECTIONS_A_PAGE = 100


@catalogue_page
def holdings(request: HttpRequest) -> HttpResponseBase:
    if (group := tectonics().below(request.GET.getlist("gruppe"))) is None:
        raise Http404
    if wants_spreadsheet(request):
        return units_spreadsheet(request, _("Collections"), group.all_collections())
    page = page_of(request, [(g, unit) for g in group.walk() for unit in g.collections], COLLECTIONS_A_PAGE)
    sized = iter(with_sizes([unit for _group, unit in page], Facets(Finder(VISITOR))))
    sections = [
        (under, under.path[len(group.path) :], [next(sized) for _row in rows])
        for under, rows in groupby(page, lambda row: row[0])
    ]
    above = [HoldingGroup(group.path[:depth]) for depth in range(1, len(group.path))]
    subgroups = list(group.groups.values())
    return show(request, "holdings", group=group, above=above, subgroups=subgroups, sections=sections, page=page)


@catalogue_page
def unit(request: HttpRequest, identifier: str) -> HttpResponse:
    return _unit_page(request, unit_or_404(identifier))


@catalogue_page
def branch(request: HttpRequest, identifier: str) -> HttpResponse:
    return render(request, "portal/_outline.html", {"outline": tree.branch_of(unit_or_404(identifier))})


@catalogue_page
def pages(request: HttpRequest, identifier: str) -> HttpResponse:
    return scans.public_feed(request, unit_or_404(identifier))


@require_safe
def preview(request: EditorRequest, pk: int) -> HttpResponse:
    edited = readable_unit(request, pk)
    if shown := describe_one(edited, Edition.PUBLIC):
        return _unit_page(request, shown, editor_url=edited.get_absolute_url())
    return show(request, "hidden", edited=edited, reasons=hiding_reasons(edited), editor_url=edited.get_absolute_url())


def _unit_page(request: HttpRequest, unit: UnitInContext, **context: object) -> HttpResponse:
    number = request.GET.get("seite") or (tree.page_with(unit, request.GET["bei"]) if "bei" in request.GET else 1)
    outline, base = tree.tree_to(unit), site_url(request)
    keys = gate.public_units().children_of(unit.pk).values_list("pk", flat=True)
    page = Paginator(keys, tree.CHILDREN_A_PAGE).get_page(number)
    size = 0 if unit.parent else with_sizes([unit], Facets(Finder(VISITOR)))[0].size
    has_files = not unit.parent or (unit.level in ("fonds", "class") and page.paginator.count)
    return show(
        request,
        "unit",
        unit=unit,
        sheet=UnitSheet(unit, base),
        scans=scans.shown_scans(unit, request.GET) if page.number == 1 else None,
        missing_page=scans.missing_page(unit, request.GET),
        outline=outline,
        neighbours=outline.neighbours(),
        page=page,
        children=describe(page.object_list, Edition.PUBLIC) if page.paginator.count else [],
        size=size,
        files=[(name, offer.label) for name, offer in OFFERS.items() if has_files and size < offer.most_units],
        data=schema_org.of_unit(unit, base),
        **context,
    )
