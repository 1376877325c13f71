"""Draws the invented scans of the demo."""

import json
import tempfile
from functools import cache
from pathlib import Path
from typing import Any, cast

from django.conf import settings

from cataloguing.operations.attach_files import NamedFile
from core.files.originals import take_in

_PIXELS_PER_INCH = 130


def take_in_scans(scans: list[dict[str, Any]]) -> list[NamedFile]:
    with tempfile.TemporaryDirectory() as folder:
        taken = []
        for scan, picture in zip(scans, _drawn(json.dumps(scans)), strict=True):
            (path := Path(folder) / scan["name"]).write_bytes(picture)
            taken.append(NamedFile(take_in(path, path.name), path.name))
        return taken


@cache
def _drawn(scans: str) -> list[bytes]:
    import typst  # loaded here, as few processes ever need it

    template, inputs = Path(settings.FIXTURES) / "demo-scans.typ", {"scans": scans}
    pages = typst.compile(template, sys_inputs=inputs, ignore_system_fonts=True, format="png", ppi=_PIXELS_PER_INCH)
    return cast(list[bytes], pages)
