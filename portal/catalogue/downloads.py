"""A branch's EAD, PDF and CMIF, and the BEACON file, at lasting addresses."""

import logging
from typing import NamedTuple

from django.http import FileResponse, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cataloguing import gate
from core.errors import Refused
from core.http import safe_file_name, site_url
from core.views.errors import refused
from exports.deliveries.making import file_name, make
from exports.deliveries.source import Source
from exports.deliveries.targets import TARGETS, Target
from portal.access import catalogue_page
from portal.catalogue.file_cache import Busy, cached

logger = logging.getLogger(__name__)


class Offer(NamedTuple):
    target: str
    label: StrOrPromise
    most_units: int


OFFERS = {
    "findbuch.pdf": Offer("pdf", gettext_lazy("Finding aid as PDF"), 25_000),
    "ead.xml": Offer("kalliope", "EAD", 100_000),
    "cmif.xml": Offer("cmif", gettext_lazy("Letters as CMIF"), 100_000),
}


@catalogue_page
def unit_file(request: HttpRequest, identifier: str, name: str) -> HttpResponseBase:
    top, offer = get_object_or_404(gate.public_units(), identifier=identifier), OFFERS[name]
    if gate.public_units().branch(top)[offer.most_units :].exists():
        message = _(
            "This file is made for at most %(count)s units. Choose a part of the collection, or ask the archive."
        )
        return refused(request, message % {"count": offer.most_units})
    return _serve(request, TARGETS[offer.target], Source.of(top, site_url(request)))


@catalogue_page
def beacon(request: HttpRequest) -> HttpResponseBase:
    return _serve(request, TARGETS["beacon"], Source(base_url=site_url(request)))


def _serve(request: HttpRequest, target: Target, source: Source) -> HttpResponseBase:
    try:
        file = cached(f"{target.name} {source.top and source.top.pk} {source.base_url}", lambda: _made(target, source))
    except Busy as busy:
        message = _("Other files are being made just now. This page will try again shortly.")
        response = refused(request, message, 503, _("One moment, please"))
        response["Retry-After"] = response["Refresh"] = str(busy.seconds)
        return response
    if not file.read(1):
        file.close()
        return refused(request, _("The description is not yet complete enough for this file. Please ask the archive."))
    file.seek(0)
    return FileResponse(file, filename=safe_file_name(file_name(target, source)), content_type=target.media_type)


def _made(target: Target, source: Source) -> bytes:
    """Nothing if it is refused, which is remembered too. The reasons are for the staff, on the delivery page."""
    try:
        with translation.override("de"):
            return make(target, source)
    except Refused:
        logger.warning("A visitor's %s file was refused; the delivery page of the collection tells why", target.name)
        return b""
