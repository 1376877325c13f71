"""Loads libvips and PDFium when they are first needed, since most commands never read a picture."""

import ctypes
import os
import sys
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


@cache
def vips() -> Any:
    import pyvips

    pyvips.block_untrusted_set(True)
    pyvips.cache_set_max(0)  # it knows a file by its path alone, and would keep it open and show its former content
    return pyvips


def give_back_memory() -> None:
    """glibc keeps what each thread of libvips has freed, which doubles a process's size after some dozen scans."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


@contextmanager
def open_pdf(file: Path | bytes) -> Iterator[Any]:
    """PDFium must not be used by two threads at once, even for different files. Close all that it gives in here."""
    import pypdfium2

    raw = pypdfium2.raw
    with _pdfium:
        # pypdfium2's own loading reports a document without pages with the error of an earlier one.
        if isinstance(file, bytes):
            handle = raw.FPDF_LoadMemDocument64(file, len(file), None)
        else:
            handle = raw.FPDF_LoadDocument(os.fsencode(file), None)
        if not handle:
            is_locked = raw.FPDF_GetLastError() in (raw.FPDF_ERR_PASSWORD, raw.FPDF_ERR_SECURITY)
            raise NeedsPassword if is_locked else Unreadable
        try:
            with pypdfium2.PdfDocument(handle) as document:
                yield document
        except pypdfium2.PdfiumError as error:
            raise Unreadable from error
