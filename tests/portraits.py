"""A short way to give a record a portrait."""

import tempfile
from pathlib import Path

from cataloguing.operations.edit_portraits import add_portrait
from core.accounts.rights import SYSTEM
from tests.scans import scan


def portray(record, institution, *, name="bild.jpg", by=SYSTEM, **values):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "upload"
        path.write_bytes(scan())
        return add_portrait(record, path, name, institution, by=by, **values)
