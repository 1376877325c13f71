"""Finds out what a file is and how large its pages are, without decoding them, and refuses what cannot be kept."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path, PurePath
from typing import NamedTuple

from django.utils.formats import number_format
from django.utils.translation import gettext as _

from core.errors import Refused
from core.files.libraries import NeedsPassword, Unreadable, open_pdf, vips
from core.files.media_types import CAMERA_RAW, recognise
from core.files.pages import ImagePage, image_pages, upright_size
from core.files.scaling import Size
from core.models.files import StoredFile

MOST_BYTES = 50 * 1024**3
MOST_PAGES = 10_000
MOST_PIXELS = 1_000_000_000
MOST_INTERLACED_PIXELS = 150_000_000
"""A progressive JPEG or an interlaced PNG can only be decoded as a whole, in memory."""
MOST_PIXELS_ALONG_A_SIDE = 100_000

_FORMATS_BY_SUFFIX = {".tif": "TIFF", ".tiff": "TIFF", ".jpg": "JPEG", ".jpeg": "JPEG", ".png": "PNG", ".pdf": "PDF"}
_PDF_PIXELS_PER_POINT = 300 / 72
_MOST_PDF_PIXELS, _LONGEST_PDF_SIDE = 40_000_000, 20_000
_PDF_TAIL = 1024**2


class Facts(NamedTuple):
    size: int
    media_type: str
    form: StoredFile.Form
    pages: list[Size]


def examine(path: Path, name: str) -> Facts:
    """`name` is what the user calls the file."""
    size, suffix = path.stat().st_size, PurePath(name).suffix.lower()
    if not size:
        raise Refused(_("“%(name)s” is empty.") % {"name": name})
    if size > MOST_BYTES:
        raise _too_large(_("“%(name)s” has more than %(count)s GB."), name, MOST_BYTES // 1024**3)
    with naming_damage(name):
        media_type, form = recognise(path, suffix)
        if form == StoredFile.Form.IMAGE:
            return Facts(size, media_type, form, _image_sizes(path, media_type, name))
        if form == StoredFile.Form.PDF:
            return Facts(size, media_type, form, _pdf_sizes(path, name))
    if suffix in _FORMATS_BY_SUFFIX and media_type != CAMERA_RAW:
        message = _("“%(name)s” is damaged, or is not the %(format)s file that its name says.")
        raise Refused(message % {"name": name, "format": _FORMATS_BY_SUFFIX[suffix]})
    return Facts(size, media_type, form, [])


def read_through(path: Path, name: str, facts: Facts) -> None:
    """Refuse damaged pixels as taking the file in would, without keeping anything."""
    with naming_damage(name):
        for page in image_pages(path, facts.media_type) if facts.form == StoredFile.Form.IMAGE else ():
            page.read_through()


@contextmanager
def naming_damage(name: str) -> Iterator[None]:
    try:
        yield
    except NeedsPassword as error:
        message = _("“%(name)s” is protected by a password. Save it without one, or keep it inside a ZIP file.")
        raise Refused(message % {"name": name}) from error
    except (Unreadable, vips().Error) as error:
        message = _("“%(name)s” is damaged or cut off, or is encoded in a way that Konvolut cannot read.")
        raise Refused(message % {"name": name}) from error


def _image_sizes(path: Path, media_type: str, name: str) -> list[Size]:
    pages = list(islice(image_pages(path, media_type), MOST_PAGES + 1))
    _check_count(len(pages), name)
    return [_checked_size(page, name) for page in pages]


def _checked_size(page: ImagePage, name: str) -> Size:
    with page.opened() as image:
        size, is_interlaced = upright_size(image), image.get_typeof("interlaced")
    if size.width * size.height > MOST_PIXELS:
        raise _too_large(_("“%(name)s” has more than %(count)s megapixels."), name, MOST_PIXELS // 10**6)
    if max(size) > MOST_PIXELS_ALONG_A_SIDE:
        raise _too_large(_("“%(name)s” is more than %(count)s pixels wide or high."), name, MOST_PIXELS_ALONG_A_SIDE)
    if is_interlaced and size.width * size.height > MOST_INTERLACED_PIXELS:
        message = _(
            "“%(name)s” is progressive or interlaced and has more than %(count)s megapixels. Save it as a TIFF."
        )
        raise _too_large(message, name, MOST_INTERLACED_PIXELS // 10**6)
    return size


def _pdf_sizes(path: Path, name: str) -> list[Size]:
    if _is_cut_off(path):
        raise Unreadable
    with open_pdf(path) as document:
        _check_count(len(document), name)
        return [_in_pixels(*document.get_page_size(number)) for number in range(len(document))]


def _is_cut_off(pdf: Path) -> bool:
    """PDFium would show what is left of it, without a word."""
    with pdf.open("rb") as file:
        file.seek(max(pdf.stat().st_size - _PDF_TAIL, 0))
        _before, end, after = file.read().rpartition(b"%%EOF")
    return not end or b" obj" in after


def _in_pixels(width: float, height: float) -> Size:
    width, height = max(width, 1), max(height, 1)
    fitting = min(math.sqrt(_MOST_PDF_PIXELS / (width * height)), _LONGEST_PDF_SIDE / max(width, height))
    scale = min(_PDF_PIXELS_PER_POINT, fitting)
    return Size(max(round(width * scale), 1), max(round(height * scale), 1))


def _check_count(pages: int, name: str) -> None:
    if not pages:
        raise Refused(_("“%(name)s” has no pages.") % {"name": name})
    if pages > MOST_PAGES:
        raise _too_large(_("“%(name)s” has more than %(count)s pages."), name, MOST_PAGES)


def _too_large(message: str, name: str, limit: int) -> Refused:
    return Refused(message % {"name": name, "count": number_format(limit, force_grouping=True)})
