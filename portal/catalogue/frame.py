"""The frame of every public page, and the look-ups that treat a hidden unit or record as a missing one."""

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from authority.models import Record
from authority.search.query import find_among
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.models import Institution, Membership, Site
from core.text.folding import clean_line
from portal.catalogue.visitor_list import listed_keys


def show(request: HttpRequest, template: str, **context: object) -> HttpResponse:
    site = Site.current()
    frame = {"site": site, "site_name": name_of(site), "listed": listed_keys(request)}
    return render(request, f"portal/{template}.html", frame | context)


def name_of(site: Site) -> str:
    """Without a name of its own, the catalogue is its institution's; one that an import brought along has no staff."""
    if site.name:
        return site.name
    every = Institution.objects.values_list("name", flat=True)
    names = list(every.filter(pk__in=Membership.objects.values("institution"))[:2] or every[:2])
    return names[0] if len(names) == 1 else _("Public catalogue")


def public_unit(identifier: str) -> UnitInContext | None:
    if not (identifier := clean_line(identifier)):
        return None
    units = gate.public_units().filter(identifier=identifier)
    return next(iter(describe(units.values_list("pk", flat=True), Edition.PUBLIC)), None)


def public_record(name: str) -> Record | None:
    """By its identifier or GND number, or by those of a record that was merged into it."""
    return find_among(gate.public_records(), name)


def unit_or_404(identifier: str) -> UnitInContext:
    if unit := public_unit(identifier):
        return unit
    raise Http404


def record_or_404(name: str) -> Record:
    if record := public_record(name):
        return record
    raise Http404
