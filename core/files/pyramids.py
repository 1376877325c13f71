"""Writes the derivative of a picture: a tiled TIFF in halving sizes, in sRGB or grey and without metadata."""

import errno
import os
from collections.abc import Iterable
from pathlib import Path
from typing import Any

from core.files import derivatives
from core.files.libraries import give_back_memory, vips
from core.files.pages import ImagePage, pdf_page
from core.files.scaling import Size

TILE = 512
OPTIONS = {"tile": True, "tile_width": TILE, "tile_height": TILE, "pyramid": True, "compression": "jpeg", "Q": 85}
_LARGE = 4_000_000


def path_of(checksum: str, number: int) -> Path:
    return derivatives.folder_of(checksum) / f"{number}.tif"


def preview_of(checksum: str, number: int) -> Path:
    """A page of a PDF as one tile, which spares a thumbnail the whole pyramid."""
    return derivatives.folder_of(checksum) / f"{number}-preview.tif"


def make_missing(pages: Iterable[ImagePage], checksum: str) -> None:
    for number, page in enumerate(pages):
        if not path_of(checksum, number).exists():
            make_from_image(page, path_of(checksum, number))


def make_from_image(page: ImagePage, path: Path) -> None:
    """Raises `Unreadable` for the page's fault, and `OSError` for the disk's."""
    try:
        with page.for_screens() as image:
            _save(image, path)
    except vips().Error as error:
        page.read_through()  # libvips has one kind of error for reading and writing
        raise _not_written(error) from error


def make_from_pdf(original: Path, number: int, size: Size, path: Path) -> None:
    image = pdf_page(original, number, size)
    try:
        _save(image, path)
    except vips().Error as error:
        raise _not_written(error) from error


def is_whole(path: Path) -> bool:
    try:
        for level in range(count_levels(open_level(path))):
            open_level(path, level, access="sequential").avg()
    except vips().Error:
        return False
    return True


def open_level(path: Path, level: int = 0, access: str = "random") -> Any:
    return vips().Image.tiffload(str(path), page=level, access=access, fail_on="error")


def count_levels(image: Any) -> int:
    return int(image.get("n-pages")) if image.get_typeof("n-pages") else 1


def _save(image: Any, path: Path) -> None:
    """libvips does not read tiles that are much larger than their image."""
    side = TILE if max(image.width, image.height) > TILE // 2 else TILE // 2
    with derivatives.drafting(path) as draft:
        image.tiffsave(str(draft), keep="none", **OPTIONS | {"tile_width": side, "tile_height": side})
    if image.width * image.height > _LARGE:
        give_back_memory()


def _not_written(error: Exception) -> OSError:
    told = " ".join(str(error).split())
    known = (number for number in errno.errorcode if number != errno.EIO and os.strerror(number) in told)
    return OSError(next(known, errno.EIO), told)
