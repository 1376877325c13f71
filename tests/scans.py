"""Small real scans and PDFs, and a short way to give them to a unit."""

import io
import tempfile
from pathlib import Path

import pypdfium2
import pyvips
from django.core.files.storage import default_storage

from cataloguing.operations.attach_files import NamedFile, attach_files
from core.accounts.rights import SYSTEM
from core.files.originals import take_in
from core.files.store import name_for


def scan(colour=(200, 30, 30), *, width=600, height=800, suffix=".jpg"):
    """The bytes of an image in one colour."""
    image = pyvips.Image.black(width, height).new_from_image(list(colour)).copy(interpretation="srgb")
    return bytes(image.write_to_buffer(suffix))


def pdf(pages, *, width=120, height=160):
    document, written = pypdfium2.PdfDocument.new(), io.BytesIO()
    for _ in range(pages):
        document.new_page(width, height)
    document.save(written)
    return written.getvalue()


def stored(content, name):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload"
        path.write_bytes(content)
        return NamedFile(take_in(path, name), name)


def attach(unit, content=None, name="scan.jpg", *, by=SYSTEM, **options):
    """Gives an attachment for each page."""
    return attach_files(unit, {unit: [stored(scan() if content is None else content, name)]}, by=by, **options)


def picture_in(response):
    return pyvips.Image.new_from_buffer(response.content, "")


def original_of(file):
    """Where it lies in the home."""
    return Path(default_storage.path(name_for(file.checksum)))
