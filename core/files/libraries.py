"""Loads libvips and PDFium when they are first needed, since most commands never read a picture."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

_pdfium = threading.Lock()


class Unreadable(Exception):
    """A file's content cannot be decoded. Whoever knows what the user calls the file turns this into a refusal."""


class NeedsPassword(Unreadable):
    pass


class NoPages(Unreadable):
    pass


@cache
def vips() -> Any:
    import pyvips

    pyvips.block_untrusted_set(True)
    pyvips.cache_set_max(0)  # it knows a file by its path alone, and would keep it open and show its former content
    return pyvips


@contextmanager
def decoding() -> Iterator[None]:
    try:
        yield
    except vips().Error as error:
        raise Unreadable from error


@contextmanager
def open_pdf(path: Path) -> Iterator[Any]:
    """PDFium must not be used by two threads at once, even for different files. Close all that it gives in here."""
    import pypdfium2

    try:
        with _pdfium, pypdfium2.PdfDocument(path) as document:
            yield document
    except pypdfium2.PdfiumError as error:
        codes = pypdfium2.raw
        causes = {
            codes.FPDF_ERR_PASSWORD: NeedsPassword,
            codes.FPDF_ERR_SECURITY: NeedsPassword,
            codes.FPDF_ERR_SUCCESS: NoPages,
        }
        raise causes.get(error.err_code, Unreadable) from error
