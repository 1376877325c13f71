"""Cuts a part of a picture, in any size, from its pyramid. A pyramid that is missing is made first."""

from typing import Any, NamedTuple

import pyvips

from core.files import pyramids
from core.files.examining import Size
from core.files.originals import on_disk
from core.models.files import Picture, StoredFile


class Region(NamedTuple):
    x: int
    y: int
    width: int
    height: int


def cut(picture: Picture, region: Region, size: Size, rotation: int = 0) -> bytes:
    """A JPEG without metadata. The region lies within the picture, and `rotation` is a multiple of 90."""
    level = _level_for(picture, min(region.width / size.width, region.height / size.height))
    across, down = level.width / picture.width, level.height / picture.height
    left, top = min(round(region.x * across), level.width - 1), min(round(region.y * down), level.height - 1)
    width = min(max(round(region.width * across), 1), level.width - left)
    height = min(max(round(region.height * down), 1), level.height - top)
    image = level.crop(left, top, width, height)
    if (width, height) != size:
        image = image.resize(size.width / width, vscale=size.height / height).embed(0, 0, *size, extend="copy")
    if rotation:
        image = image.rot(f"d{rotation}")
    return bytes(image.jpegsave_buffer(Q=85, keep="none"))


def _level_for(picture: Picture, shrink: float) -> Any:
    """The smallest level that has enough pixels."""
    path = pyramids.path_of(picture.file.checksum, picture.number)
    if not path.exists():
        _make_pyramid(picture)
    whole = pyvips.Image.tiffload(str(path))
    levels = whole.get("n-pages") if whole.get_typeof("n-pages") else 1
    halvings = int(shrink * 1.01).bit_length() - 1  # sizes that were rounded up still get their level
    return pyvips.Image.tiffload(str(path), page=min(halvings, levels - 1)) if halvings > 0 else whole


def _make_pyramid(picture: Picture) -> None:
    file = picture.file
    with on_disk(file) as original:
        if file.form == StoredFile.Form.PDF:
            pyramids.make_from_pdf(original, file.checksum, picture.number, Size(picture.width, picture.height))
        else:
            pyramids.make_from_image(original, file.checksum, picture.number)
