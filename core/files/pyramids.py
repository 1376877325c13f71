"""Writes the one derivative of a picture: a tiled TIFF in halving sizes, in sRGB and without metadata."""

from pathlib import Path
from typing import Any

import pyvips
from django.conf import settings
from filelock import FileLock

from core.files.examining import Size, open_pdf

FOLDER = "derivatives"
TILE = 512


def path_of(checksum: str, number: int) -> Path:
    return Path(settings.KONVOLUT_HOME) / FOLDER / checksum[:2] / f"{checksum}-{number}.tif"


def make_from_image(original: Path, checksum: str, number: int) -> None:
    if path_of(checksum, number).exists():
        return
    page = {"page": number} if number else {}
    image = pyvips.Image.new_from_file(str(original), access="sequential", fail_on="truncated", **page)
    if image.get_typeof("orientation") and image.get("orientation") != 1:
        image = pyvips.Image.new_from_file(str(original), fail_on="truncated", **page).autorot()
    _save(_for_screens(image), path_of(checksum, number))


def make_from_pdf(original: Path, checksum: str, number: int, size: Size) -> None:
    _save(rendered(original, number, size), path_of(checksum, number))


def rendered(pdf: Path, number: int, size: Size) -> Any:
    with open_pdf(pdf) as document:
        page = document[number]
        bitmap = page.render(scale=size.width / page.get_width(), rev_byteorder=True)
        pixels, width, height, bands = bytes(bitmap.buffer), bitmap.width, bitmap.height, bitmap.n_channels
    image = pyvips.Image.new_from_memory(pixels, width, height, bands, "uchar").copy(interpretation="srgb")
    return image[:3].embed(0, 0, *size, extend="copy")


def _for_screens(image: Any) -> Any:
    image = image.icc_transform("srgb") if image.get_typeof("icc-profile-data") else image.colourspace("srgb")
    return image.flatten(background=255) if image.hasalpha() else image


def _save(image: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_suffix(".part")
    with FileLock(path.with_suffix(".lock")):
        if path.exists():
            return
        try:
            tiled = {"tile": True, "tile_width": TILE, "tile_height": TILE, "pyramid": True}
            image.tiffsave(str(draft), compression="jpeg", Q=85, keep="none", **tiled)
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
