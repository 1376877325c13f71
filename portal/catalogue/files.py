"""Gives visitors the pictures and files that the gate passes."""

from pathlib import PurePosixPath

from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase

from cataloguing.visibility import gate
from core.db.prepared import Prepared, Slot
from core.files.iiif import image_response
from core.files.sending import original_response
from core.models import Picture
from core.web.http import whole_number
from portal.access import catalogue_page


@catalogue_page
def image(request: HttpRequest, pk: int, parameters: str) -> HttpResponse:
    if not (picture := _picture.first(whole_number(pk))):
        raise Http404
    return image_response(request, picture, parameters)


@catalogue_page
def original(request: HttpRequest, pk: int) -> HttpResponseBase:
    if not (attachment := gate.public_originals().filter(pk=whole_number(pk)).first()):
        raise Http404
    name = f"{attachment.unit.identifier}-{attachment.pk}{PurePosixPath(attachment.name).suffix}"
    return original_response(request, attachment.file, name)


@Prepared
def _picture(pk: Slot) -> QuerySet[Picture]:
    shown = gate.public_attachments().filter(pk=pk)
    return Picture.objects.filter(pk__in=shown.values("picture")).select_related("file")
