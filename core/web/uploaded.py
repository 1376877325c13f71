"""A file that came with a form, as `take_in` needs it."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from django.core.files.uploadedfile import TemporaryUploadedFile, UploadedFile

from core.text.folding import clean_line


def name_of(upload: UploadedFile) -> str:
    return clean_line(upload.name or "") or "?"


@contextmanager
def path_of(upload: UploadedFile) -> Iterator[Path]:
    """Django keeps small uploads in memory."""
    if isinstance(upload, TemporaryUploadedFile):
        yield Path(upload.temporary_file_path())
        return
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload"
        path.write_bytes(b"".join(upload.chunks()))
        yield path
