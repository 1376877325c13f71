"""A unit's public files for the viewers of others: its IIIF manifest, its METS, and the logo that both name."""

from django.http import Http404, HttpRequest, HttpResponse

from cataloguing.visibility.reading import UnitInContext
from core.db.locks import snapshot
from core.models import Site
from core.web.http import site_url
from exports.formats.common.own_copy import in_sequence
from exports.formats.iiif.manifest import manifest_of
from exports.formats.mets.logo import logo_for
from exports.formats.mets.writer import write_mets
from portal.access import for_other_sites
from portal.catalogue.files import linked_data_response
from portal.catalogue.frame import unit_or_404


@for_other_sites
def manifest(request: HttpRequest, identifier: str) -> HttpResponse:
    with snapshot():
        return linked_data_response(request, manifest_of(_unit_with_files(identifier), site_url(request)))


@for_other_sites
def mets(request: HttpRequest, identifier: str) -> HttpResponse:
    with snapshot():
        unit = _unit_with_files(identifier)
        if not in_sequence(unit.public_files):
            raise Http404
        return HttpResponse(write_mets(unit, site_url(request)), "application/xml; charset=utf-8")


@for_other_sites
def logo(request: HttpRequest, identifier: str) -> HttpResponse:
    institution = unit_or_404(identifier).institution
    return HttpResponse(logo_for(institution.name, bytes(Site.current().logo)), "image/png")


def _unit_with_files(identifier: str) -> UnitInContext:
    if (unit := unit_or_404(identifier)).public_files:
        return unit
    raise Http404
