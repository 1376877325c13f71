"""Cuts a part of a picture, in any size, from its pyramid. A pyramid that is missing or damaged is made first."""

import threading
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from core.files import derivatives, pyramids
from core.files.libraries import Unreadable, vips
from core.files.originals import LostOriginal, on_disk
from core.files.pages import image_pages
from core.files.scaling import Size
from core.models.files import Picture, StoredFile

_makers = threading.Semaphore(2)
"""Bounds the memory, however many pages are asked for at once."""


class Region(NamedTuple):
    x: int
    y: int
    width: int
    height: int


def cut(picture: Picture, region: Region, size: Size, rotation: int = 0) -> bytes:
    """A JPEG without metadata. The region lies within the picture, and `rotation` is a multiple of 90."""
    shrink = min(region.width / size.width, region.height / size.height)
    try:
        return _cut(_level_for(picture, shrink), picture, region, size, rotation)
    except vips().Error:
        for path_of in (pyramids.path_of, pyramids.preview_of):
            path_of(picture.file.checksum, picture.number).unlink(missing_ok=True)
        return _cut(_level_for(picture, shrink), picture, region, size, rotation)


def _cut(level: Any, picture: Picture, region: Region, size: Size, rotation: int) -> bytes:
    across, down = level.width / picture.width, level.height / picture.height
    left, top = min(round(region.x * across), level.width - 1), min(round(region.y * down), level.height - 1)
    width = min(max(round(region.width * across), 1), level.width - left)
    height = min(max(round(region.height * down), 1), level.height - top)
    image = level.crop(left, top, width, height)
    if (width, height) != size:
        image = image.resize(size.width / width, vscale=size.height / height).embed(0, 0, *size, extend="copy")
    if rotation:
        image = image.rot(f"d{rotation}")
    if image.bands == 1:
        image = image.colourspace("srgb")
    return bytes(image.jpegsave_buffer(Q=85, keep="none"))


def _level_for(picture: Picture, shrink: float) -> Any:
    """The smallest level that has enough pixels."""
    shrink *= 1.01  # sizes that were rounded up still get their level
    path, size = pyramids.path_of(picture.file.checksum, picture.number), Size(picture.width, picture.height)
    if not path.exists():
        if picture.file.form == StoredFile.Form.PDF and 1 < (to_tile := max(size) / pyramids.TILE) <= shrink:
            preview = pyramids.preview_of(picture.file.checksum, picture.number)
            _make(picture, Size(*(max(round(side / to_tile), 1) for side in size)), preview)
            return pyramids.open_level(preview)
        _make(picture, size, path)
    whole = pyramids.open_level(path)
    level = min(int(shrink).bit_length(), pyramids.count_levels(whole)) - 1
    return pyramids.open_level(path, level) if level > 0 else whole


def _make(picture: Picture, size: Size, path: Path) -> None:
    file = picture.file
    with derivatives.one_at_a_time(path):
        if path.exists():
            return
        try:
            with on_disk(file) as original, _makers:
                if file.form == StoredFile.Form.PDF:
                    pyramids.make_from_pdf(original, picture.number, size, path)
                elif page := next(islice(image_pages(original, file.media_type), picture.number, None), None):
                    pyramids.make_from_image(page, path)
                else:
                    raise Unreadable
        except Unreadable as error:
            raise LostOriginal from error
