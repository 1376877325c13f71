"""Answers the requests of the IIIF Image API 3 at level 1, for the editor and for the public alike.

The caller has decided that this picture may be shown.
"""

import re
from http import HTTPStatus
from typing import Any

from django.http import HttpRequest, HttpResponse
from django.utils.cache import get_conditional_response
from django.utils.translation import gettext as _

from core.files.cutting import Region, cut
from core.files.pyramids import TILE
from core.files.scaling import LONGEST_SIDE as LONGEST_SIDE
from core.files.scaling import Size, within
from core.models.files import Picture
from core.text.checksums import short_checksum

CONTEXT = "http://iiif.io/api/image/3/context.json"
PROFILE_LINK = '<http://iiif.io/api/image/3/level1.json>;rel="profile"'

_REGION = re.compile(r"([0-9]{1,9}),([0-9]{1,9}),([0-9]{1,9}),([0-9]{1,9})")
_SIZE = re.compile(r"(!?)([0-9]{0,9}),([0-9]{0,9})")
_ROTATIONS = ("0", "90", "180", "270")
_LONGEST_CHEAP_SIDE = 2 * TILE


class _Unanswerable(Exception):
    def __init__(self, cause: str, status: HTTPStatus = HTTPStatus.BAD_REQUEST) -> None:
        self.cause, self.status = cause, status


def information(picture: Picture, address: str) -> dict[str, Any]:
    """The content of `info.json`. `address` is the picture's, without a closing slash."""
    halvings = ((max(picture.width, picture.height) - 1) // TILE).bit_length()
    factors = [2**n for n in range(halvings + 1)]
    levels = (Size(-(-picture.width // factor), -(-picture.height // factor)) for factor in reversed(factors))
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
        "sizes": [level._asdict() for level in levels if max(level) <= LONGEST_SIDE],
        "tiles": [{"width": TILE, "scaleFactors": factors}],
        "extraFeatures": ["profileLinkHeader", "rotationBy90s", "sizeByConfinedWh"],
    }


def whole_within(picture: Picture, side: int) -> str:
    """What follows a picture's address for all of it within a square, such as a thumbnail."""
    return within(picture.width, picture.height, side).parameters


def is_costly(parameters: str) -> bool:
    """Whether it may ask for much more than a tile. This is told from the address alone."""
    region, _slash, rest = parameters.partition("/")
    size = rest.partition("/")[0].removeprefix("^")
    if size != "max":
        return any(int(side) > _LONGEST_CHEAP_SIDE for side in re.findall("[0-9]{1,9}", size))
    part = _REGION.fullmatch(region)
    return not part or max(int(part[3]), int(part[4])) > _LONGEST_CHEAP_SIDE


def image_response(request: HttpRequest, picture: Picture, parameters: str) -> HttpResponse:
    """`parameters` is `region/size/rotation/quality.format`. A browser must ask again before it shows its copy."""
    try:
        region, size, rotation = _read(picture, parameters)
    except _Unanswerable as refusal:
        answer = HttpResponse(refusal.cause, "text/plain; charset=utf-8", refusal.status)
        vars(answer)["_has_been_logged"] = True  # Django would log a 501 as a fault of ours
        return answer
    tag = f'"{short_checksum(f"{picture.file.checksum} {picture.number} {parameters}")}"'
    response = get_conditional_response(request, etag=tag)
    if response is None:
        response = HttpResponse(cut(picture, region, size, rotation), content_type="image/jpeg")
    response["ETag"], response["Cache-Control"], response["Link"] = tag, "private, no-cache", PROFILE_LINK
    return response


def _read(picture: Picture, parameters: str) -> tuple[Region, Size, int]:
    match parameters.split("/"):
        case [region, size, rotation, "default.jpg"] if rotation in _ROTATIONS:
            part = _region(picture, region)
            return part, _size(Size(part.width, part.height), size), int(rotation)
    raise _Unanswerable(_("Ask for region/size/rotation/default.jpg, with a rotation of 0, 90, 180 or 270."))


def _region(picture: Picture, text: str) -> Region:
    if text == "full":
        return Region(0, 0, picture.width, picture.height)
    if text == "square":
        side = min(picture.width, picture.height)
        return Region((picture.width - side) // 2, (picture.height - side) // 2, side, side)
    if found := _REGION.fullmatch(text):
        x, y, width, height = map(int, found.groups())
        region = Region(x, y, min(width, picture.width - x), min(height, picture.height - y))
        if min(region.width, region.height) > 0:
            return region
    raise _Unanswerable(_("The region must be full, square or x,y,w,h, and hold a part of the picture."))


def _size(region: Size, text: str) -> Size:
    may_enlarge = text.startswith("^")
    size = _size_asked(region, text.removeprefix("^"), may_enlarge=may_enlarge)
    if max(size) > LONGEST_SIDE:
        raise _Unanswerable(_("No side may have more than %(count)s pixels.") % {"count": LONGEST_SIDE})
    if size.width > region.width or size.height > region.height:
        status = HTTPStatus.NOT_IMPLEMENTED if may_enlarge else HTTPStatus.BAD_REQUEST
        raise _Unanswerable(_("Pictures are not enlarged."), status)
    return size


def _size_asked(region: Size, text: str, *, may_enlarge: bool) -> Size:
    found = _SIZE.fullmatch(f"!{LONGEST_SIDE},{LONGEST_SIDE}" if text == "max" else text)
    sides = [int(side) for side in found.groups()[1:] if side] if found else []
    if not (found and sides and all(sides)) or (found[1] and len(sides) < 2):
        raise _Unanswerable(_("The size must be max, “w,”, “,h”, “w,h” or “!w,h”, in pixels."))
    width, height = int(found[2] or 0), int(found[3] or 0)
    if found[1]:
        scale = min(width / region.width, height / region.height, LONGEST_SIDE / max(region))
        # IIIF's validators want a frame refused that would enlarge. A thumbnail of a tiny picture need not fail.
        if not may_enlarge and (text == "max" or max(width, height) <= TILE):
            scale = min(scale, 1)
        return Size(max(round(region.width * scale), 1), max(round(region.height * scale), 1))
    return Size(
        width or max(round(region.width * height / region.height), 1),
        height or max(round(region.height * width / region.width), 1),
    )
