"""Finds out from its content what a file is and how large its pages are, without decoding them."""

import math
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

import puremagic
import pypdfium2
import pyvips
from django.utils.translation import gettext as _

from core.errors import Refused
from core.models.files import StoredFile

MOST_BYTES = 50 * 1024**3
MOST_PIXELS = 1_000_000_000
MOST_PAGES = 10_000

_UNKNOWN = "application/octet-stream"
_IMAGES = ("image/jpeg", "image/png", "image/tiff")
_TURNED_SIDEWAYS = (5, 6, 7, 8)
_PDF_PIXELS_PER_POINT = 300 / 72
_MOST_PDF_PIXELS = 40_000_000

pyvips.block_untrusted_set(True)
_pdfium = threading.Lock()


class Size(NamedTuple):
    width: int
    height: int


class Facts(NamedTuple):
    size: int
    media_type: str
    form: StoredFile.Form
    pages: list[Size]


def examine(path: Path, name: str) -> Facts:
    """`name` is what the user calls the file."""
    size = path.stat().st_size
    if size > MOST_BYTES:
        raise Refused(_("“%(name)s” has more than %(count)s GB.") % {"name": name, "count": MOST_BYTES // 1024**3})
    media_type = _media_type(path, name)
    form = _form_of(media_type)
    with naming_damage(name):
        pages = {form.IMAGE: _image_pages, form.PDF: _pdf_pages}.get(form, lambda *_file: [])(path, name)
    return Facts(size, media_type, form, pages)


@contextmanager
def naming_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (pyvips.Error, pypdfium2.PdfiumError) as error:
        raise Refused(_("“%(name)s” is damaged and cannot be read.") % {"name": name}) from error


@contextmanager
def open_pdf(path: Path) -> Iterator[Any]:
    """PDFium must not be used by two threads at once, even for different files."""
    with _pdfium, pypdfium2.PdfDocument(path) as document:
        yield document


def _media_type(path: Path, name: str) -> str:
    with path.open("rb") as file, suppress(puremagic.PureError, ValueError):
        return str(puremagic.from_stream(file, mime=True, filename=name)) or _UNKNOWN
    return _UNKNOWN


def _form_of(media_type: str) -> StoredFile.Form:
    if media_type in _IMAGES:
        return StoredFile.Form.IMAGE
    if media_type == "application/pdf":
        return StoredFile.Form.PDF
    families = {"audio": StoredFile.Form.SOUND, "video": StoredFile.Form.FILM}
    return families.get(media_type.partition("/")[0], StoredFile.Form.OTHER)


def _image_pages(path: Path, name: str) -> list[Size]:
    first = pyvips.Image.new_from_file(str(path))
    is_tiff = first.get("vips-loader") == "tiffload"
    count = first.get("n-pages") if is_tiff and first.get_typeof("n-pages") else 1
    _check_count(count, name)
    pages = [_upright(first), *(_upright(pyvips.Image.tiffload(str(path), page=n)) for n in range(1, count))]
    if any(page.width * page.height > MOST_PIXELS for page in pages):
        message = _("“%(name)s” has more than %(count)s megapixels.")
        raise Refused(message % {"name": name, "count": MOST_PIXELS // 1_000_000})
    return pages


def _upright(image: Any) -> Size:
    is_sideways = image.get_typeof("orientation") and image.get("orientation") in _TURNED_SIDEWAYS
    return Size(image.height, image.width) if is_sideways else Size(image.width, image.height)


def _pdf_pages(path: Path, name: str) -> list[Size]:
    with open_pdf(path) as document:
        _check_count(len(document), name)
        return [_in_pixels(*document.get_page_size(number)) for number in range(len(document))]


def _in_pixels(width: float, height: float) -> Size:
    scale = min(_PDF_PIXELS_PER_POINT, math.sqrt(_MOST_PDF_PIXELS / max(width * height, 1)))
    return Size(max(round(width * scale), 1), max(round(height * scale), 1))


def _check_count(pages: int, name: str) -> None:
    if pages > MOST_PAGES:
        raise Refused(_("“%(name)s” has more than %(count)s pages.") % {"name": name, "count": MOST_PAGES})
