"""Answers the requests of the IIIF Image API 3 at level 1, for the editor and for the public alike.

The caller has decided that this picture may be shown.
"""

import re
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response

from core.files.cutting import Region, cut
from core.files.examining import Size
from core.files.pyramids import TILE
from core.models.files import Picture
from core.text.checksums import short_checksum

LONGEST_SIDE = 4096
CONTEXT = "http://iiif.io/api/image/3/context.json"

_REGION = re.compile(r"([0-9]{1,9}),([0-9]{1,9}),([0-9]{1,9}),([0-9]{1,9})")
_SIZE = re.compile(r"(!?)([0-9]{0,9}),([0-9]{0,9})")
_ROTATIONS = ("0", "90", "180", "270")


def information(picture: Picture, address: str) -> dict[str, Any]:
    """The content of `info.json`. `address` is the picture's, without a closing slash."""
    halvings = ((max(picture.width, picture.height) - 1) // TILE).bit_length()
    return {
        "@context": CONTEXT,
        "id": address,
        "type": "ImageService3",
        "protocol": "http://iiif.io/api/image",
        "profile": "level1",
        "width": picture.width,
        "height": picture.height,
        "maxWidth": LONGEST_SIDE,
        "maxHeight": LONGEST_SIDE,
        "tiles": [{"width": TILE, "scaleFactors": [2**n for n in range(halvings + 1)]}],
        "extraFeatures": ["rotationBy90s", "sizeByConfinedWh"],
    }


def whole_within(picture: Picture, side: int) -> str:
    """What follows a picture's address for all of it within a square, such as a thumbnail."""
    width, height = confined(Size(picture.width, picture.height), Size(side, side))
    return f"full/{width},{height}/0/default.jpg"


def confined(size: Size, bounds: Size) -> Size:
    scale = min(bounds.width / size.width, bounds.height / size.height, 1)
    return Size(max(round(size.width * scale), 1), max(round(size.height * scale), 1))


def image_response(request: HttpRequest, picture: Picture, parameters: str) -> HttpResponse:
    """`parameters` is `region/size/rotation/quality.format`. A browser must ask again before it shows its copy."""
    region, size, rotation = _read(picture, parameters)
    tag = f'"{short_checksum(f"{picture.file.checksum} {picture.number} {parameters}")}"'
    response = get_conditional_response(request, etag=tag)
    if response is None:
        response = HttpResponse(cut(picture, region, size, rotation), content_type="image/jpeg")
    response["ETag"], response["Cache-Control"] = tag, "private, no-cache"
    return response


def _read(picture: Picture, parameters: str) -> tuple[Region, Size, int]:
    match parameters.split("/"):
        case [region, size, rotation, "default.jpg"] if rotation in _ROTATIONS:
            part = _region(picture, region)
            return part, _size(Size(part.width, part.height), size), int(rotation)
    raise BadRequest


def _region(picture: Picture, text: str) -> Region:
    if text == "full":
        return Region(0, 0, picture.width, picture.height)
    if text == "square":
        side = min(picture.width, picture.height)
        return Region((picture.width - side) // 2, (picture.height - side) // 2, side, side)
    if not (found := _REGION.fullmatch(text)):
        raise BadRequest
    x, y, width, height = map(int, found.groups())
    region = Region(x, y, min(width, picture.width - x), min(height, picture.height - y))
    if min(region.width, region.height) < 1:
        raise BadRequest
    return region


def _size(region: Size, text: str) -> Size:
    largest = confined(region, Size(LONGEST_SIDE, LONGEST_SIDE))
    if text == "max":
        return largest
    if not (found := _SIZE.fullmatch(text)) or any(side and not int(side) for side in found.groups()[1:]):
        raise BadRequest
    is_confined, width, height = bool(found[1]), int(found[2] or 0), int(found[3] or 0)
    if is_confined and width and height:
        return confined(largest, Size(width, height))
    if is_confined or not (width or height):
        raise BadRequest
    size = Size(
        width or max(round(region.width * height / region.height), 1),
        height or max(round(region.height * width / region.width), 1),
    )
    if size.width > min(region.width, LONGEST_SIDE) or size.height > min(region.height, LONGEST_SIDE):
        raise BadRequest
    return size
