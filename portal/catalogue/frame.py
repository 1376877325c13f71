"""The frame of every public page, and the look-ups that treat a hidden unit or record as a missing one."""

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _

from authority.models import Record
from authority.search.query import find_among
from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.prepared import Prepared, Slot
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
    names = _two_institutions(with_staff=True) or _two_institutions(with_staff=False)
    return names[0] if len(names) == 1 else _("Public catalogue")


@Prepared
def _two_institutions(*, with_staff: bool) -> QuerySet[Institution, str]:
    every = Institution.objects.values_list("name", flat=True)
    return (every.filter(pk__in=Membership.objects.values("institution")) if with_staff else every)[:2]


def public_unit(identifier: str) -> UnitInContext | None:
    if not (identifier := clean_line(identifier)):
        return None
    return next(iter(describe(_public_key(identifier), Edition.PUBLIC)), None)


@Prepared
def _public_key(identifier: Slot) -> QuerySet[Unit, int]:
    return gate.public_units().filter(identifier=identifier).values_list("pk", flat=True)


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
