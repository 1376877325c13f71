"""Gives visitors the portraits that the gate passes, and never their originals."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404

from cataloguing.visibility import gate
from core.files.iiif import image_response
from core.web.http import whole_number
from core.web.lanes import in_lane
from portal.access import catalogue_page
from portal.catalogue.files import lane_of_picture


@in_lane(lane_of_picture)
@catalogue_page
def image(request: HttpRequest, pk: int, parameters: str) -> HttpResponse:
    portrait = get_object_or_404(gate.public_portraits().select_related("picture__file"), pk=whole_number(pk))
    return image_response(request, portrait.picture, parameters)
