"""A branch's EAD, PDF and CMIF, an actor's EAC-CPF and the BEACON file, at lasting addresses."""

import logging
from collections.abc import Callable
from functools import partial
from typing import IO, NamedTuple, TypeAlias

from django.http import FileResponse, Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404
from django.utils import translation
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_stubs_ext import StrOrPromise

from cataloguing.search.facets import Facets
from cataloguing.search.finder import Finder
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from core.accounts.rights import VISITOR
from core.db.time_limit import lift_time_limit
from core.errors import Refused
from core.history.holds import Held
from core.web.http import safe_file_name, site_url
from exports.deliveries.pipeline import file_name, make_into
from exports.deliveries.targets import TARGETS, Target
from exports.formats.common.source import Source
from exports.formats.eac import export as eac
from exports.formats.eac.mapping import Version
from portal.access import catalogue_page
from portal.catalogue.file_cache import RETRY_AFTER, Busy, cached
from portal.catalogue.frame import record_or_404, refused

logger = logging.getLogger(__name__)

Writer: TypeAlias = Callable[[IO[bytes]], object]


class Download(NamedTuple):
    target: str
    label: StrOrPromise
    most_units: int


OFFERS = {
    "findbuch.pdf": Download("pdf", gettext_lazy("Finding aid as PDF"), 25_000),
    "ead.xml": Download("kalliope", "EAD", 100_000),
    "cmif.xml": Download("cmif", gettext_lazy("Letters as CMIF"), 100_000),
}
MOST_UNITS_OF_AN_ACTOR = 25_000


@catalogue_page
def unit_file(request: HttpRequest, identifier: str, name: str) -> HttpResponseBase:
    top, offer = get_object_or_404(gate.public_units(), identifier=identifier), OFFERS[name]
    if gate.public_units().branch(top)[offer.most_units :].exists():
        return _too_large(request, offer.most_units)
    return _deliver(request, TARGETS[offer.target], Source.of(top, site_url(request)))


@catalogue_page
def beacon(request: HttpRequest) -> HttpResponseBase:
    return _deliver(request, TARGETS["beacon"], Source(base_url=site_url(request)))


@catalogue_page
def actor_file(request: HttpRequest, identifier: str, version: Version) -> HttpResponseBase:
    record, base = record_or_404(identifier), site_url(request)
    if not record.is_actor:
        raise Http404
    if Facets(Finder(VISITOR)).counts_for(Key.RECORD, [record.pk])[record.pk] > MOST_UNITS_OF_AN_ACTOR:
        return _too_large(request, MOST_UNITS_OF_AN_ACTOR)

    def writer(file: IO[bytes]) -> None:
        current = get_object_or_404(gate.public_records(), pk=record.pk)  # as of the moment that the cache notes
        file.write(eac.export_public_actor(current, version, base))

    return _serve(request, f"eac {version} {record.pk} {base}", writer, eac.file_name(record), eac.MEDIA_TYPE)


def _too_large(request: HttpRequest, most_units: int) -> HttpResponseBase:
    message = _("This file is made for at most %(count)s units. Please ask the archive for it.")
    return refused(request, message % {"count": number_format(most_units, force_grouping=True)})


def _deliver(request: HttpRequest, target: Target, source: Source) -> HttpResponseBase:
    key = f"{target.name} {source.top and source.top.pk} {source.base_url}"
    writer = partial(make_into, target=target, source=source)
    collection = source.top.collection_id if source.top else None
    return _serve(request, key, writer, file_name(target, source), target.media_type, collection)


def _serve(
    request: HttpRequest, key: str, writer: Writer, name: str, media_type: str, collection: int | None = None
) -> HttpResponseBase:
    try:
        file = cached(key, partial(_write, writer, name), collection)
    except Busy as busy:
        message = _("Other files are being made just now. This page will try again shortly.")
        response = refused(request, message, 503, _("One moment, please"))
        response["Retry-After"] = response["Refresh"] = str(busy.seconds)
        return response
    if not file.read(1):
        file.close()
        return refused(request, _("The description is not yet complete enough for this file. Please ask the archive."))
    file.seek(0)
    is_download = request.path.startswith("/katalog/")  # the BEACON file is read where it stands
    return FileResponse(file, as_attachment=is_download, filename=safe_file_name(name), content_type=media_type)


def _write(writer: Writer, name: str, file: IO[bytes]) -> None:
    """Nothing if it is refused, which is remembered too. The reasons are for the staff, on the delivery page."""
    lift_time_limit()  # the cache makes one file at a time, and rations that
    try:
        with translation.override("de"):
            writer(file)
    except Held as held:
        raise Busy(RETRY_AFTER) from held
    except Refused:
        logger.warning("%s was refused to a visitor; exporting it in the editor tells why", name)
        file.truncate(0)
