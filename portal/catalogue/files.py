"""Gives visitors the pictures and files that the gate passes."""

import mimetypes
from functools import cache
from pathlib import PurePosixPath
from typing import Any

import orjson
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase, HttpResponseRedirect
from django.utils.cache import patch_vary_headers

from cataloguing.attachments.rights import statement_of
from cataloguing.models import Attachment
from cataloguing.visibility import gate
from core.db.prepared import Prepared, Slot
from core.files import iiif
from core.files.sending import original_response
from core.models import Picture
from core.web.http import site_url, whole_number
from core.web.lanes import Lane, in_lane
from exports.formats.common.addresses import image_service_url
from portal.access import for_other_sites


def lane_of_picture(pk: int, parameters: str) -> Lane:
    return Lane.LARGE_PICTURES if iiif.is_costly(parameters) else Lane.TILES


@in_lane(lane_of_picture)
@for_other_sites
def image(request: HttpRequest, pk: int, parameters: str) -> HttpResponse:
    if not (picture := _picture.first(whole_number(pk))):
        raise Http404
    return iiif.image_response(request, picture, parameters)


@in_lane(Lane.TILES)
@for_other_sites
def image_service(request: HttpRequest, pk: int) -> HttpResponse:
    if not _picture.first(whole_number(pk)):
        raise Http404
    return HttpResponseRedirect(f"{image_service_url(site_url(request), pk)}/info.json", status=303)


@in_lane(Lane.TILES)
@for_other_sites
def image_information(request: HttpRequest, pk: int) -> HttpResponse:
    if not (page := _page.first(whole_number(pk))) or not page.picture:
        raise Http404
    information = iiif.information(page.picture, image_service_url(site_url(request), pk))
    if rights := statement_of(page, page.unit.institution).uri:
        information["rights"] = rights
    response = linked_data_response(request, information)
    response["Link"] = iiif.PROFILE_LINK
    return response


@for_other_sites
def original(request: HttpRequest, pk: int) -> HttpResponseBase:
    if not (attachment := gate.public_originals().filter(pk=whole_number(pk)).first()):
        raise Http404
    name = f"{attachment.unit.identifier}-{attachment.pk}{_suffix_of(attachment)}"
    return original_response(request, attachment.file, name)


def linked_data_response(request: HttpRequest, document: dict[str, Any]) -> HttpResponse:
    """JSON-LD, as IIIF recommends, unless the client asks for plain JSON."""
    accepted = request.headers.get("Accept", "")
    is_plain = "application/json" in accepted and "application/ld+json" not in accepted
    media_type = "application/json" if is_plain else f'application/ld+json;profile="{document["@context"]}"'
    response = HttpResponse(orjson.dumps(document), media_type)
    patch_vary_headers(response, ["Accept"])
    return response


def _suffix_of(attachment: Attachment) -> str:
    """What follows the last dot of a name may be part of the name, as in `Brief an Dr. Muster`."""
    media_type = attachment.file.media_type
    usual = mimetypes.guess_extension(media_type) or "." + media_type.partition("/")[2]
    return next((one for one in (PurePosixPath(attachment.name).suffix.lower(), usual) if one in _known_suffixes()), "")


@cache
def _known_suffixes() -> set[str]:
    from puremagic import main as table  # loaded here, as few processes ever need it

    kinds = (*table.magic_header_array, *table.extension_only_array)
    return {*mimetypes.types_map, *(kind.extension for kind in kinds if kind.extension)}


@Prepared
def _picture(pk: Slot) -> QuerySet[Picture]:
    shown = gate.public_attachments().filter(pk=pk)
    return Picture.objects.filter(pk__in=shown.values("picture")).select_related("file")


@Prepared
def _page(pk: Slot) -> QuerySet[Attachment]:
    return gate.public_attachments().filter(pk=pk).select_related("picture", "unit__institution")
