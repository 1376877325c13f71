"""The frame of every public page, and the look-ups that treat a hidden unit or record as a missing one."""

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext as _

from authority.models import Record
from authority.search.query import find_among
from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.prepared import Prepared, Slot
from core.errors import views as errors
from core.models import Institution, Membership, Site
from core.text.folding import clean_line
from portal.catalogue.visitor_list import listed_keys


def show(request: HttpRequest, template: str, **context: object) -> HttpResponse:
    site = Site.current()
    frame = {"site": site, "site_name": name_of(site), "listed": listed_keys(request)}
    return render(request, f"portal/{template}.html", frame | context)


def refused(request: HttpRequest, message: str, status: int = 422, heading: str = "") -> HttpResponse:
    """A visitor stays within the catalogue, unless that is switched off."""
    is_page = request.path.startswith("/katalog/") and not errors.is_scripted(request)
    if not (is_page and (Site.current().is_public or request.user.is_authenticated)):
        return errors.refused(request, message, status, heading)
    response = show(request, "refused", heading=heading or _("That is not possible"), message=message)
    response.status_code = status
    return response


def not_found(request: HttpRequest, exception: Exception | None = None) -> HttpResponse:
    return refused(request, str(errors.NOTHING_HERE), 404, _("Not found"))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if request.path != reverse("portal:change_list") or errors.is_scripted(request):
        return errors.csrf_failure(request, reason)
    message = _("Allow cookies for this site in your browser. Then go back, reload the page and try again.")
    return refused(request, message, 403, _("Your list needs cookies"))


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


@Prepared
def _public_key(identifier: Slot) -> QuerySet[Unit, int]:
    return gate.public_units().filter(identifier=identifier).values_list("pk", flat=True)


def unit_or_404(identifier: str) -> UnitInContext:
    for unit in describe(_public_key(clean_line(identifier)), Edition.PUBLIC):
        return unit
    raise Http404


def record_or_404(name: str) -> Record:
    """By its identifier or GND number, or by those of a record that was merged into it."""
    if record := find_among(gate.public_records(), name):
        return record
    raise Http404
