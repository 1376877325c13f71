"""Files made for visitors. Each serves only until something changes that it may show, and making them is rationed."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from filelock import FileLock, Timeout

from core.db.locks import snapshot
from core.files.atomic import atomic_write
from core.text.checksums import checksum
from portal.catalogue.staleness import Basis, last_change

MOST_FILES = 200
ALLOWANCE, SHARE = 60.0, 0.25
"""Files may take so many seconds in a row, and in the long run this share of the time."""
RETRY_AFTER = 10
_DAY = 24 * 60 * 60


class Busy(Exception):
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds


def cached(name: str, make: Callable[[IO[bytes]], object], collection: int | None = None) -> IO[bytes]:
    """`make` reads all that it needs itself, and writes the file. If that is of one `collection`, name it.

    Raises `Busy` rather than wait, so that visitors hold at most one thread of a machine with this work.
    """
    with snapshot():
        basis = Basis(collection)
        for path in _folder().glob(f"{_digest(name)}-*-*"):
            change = int(path.name.rpartition("-")[2])
            if path == _path(name, basis, change) and not basis.has_changed_after(change):
                with suppress(FileNotFoundError):
                    return path.open("rb")
        path = _path(name, basis, last_change())
        try:
            with FileLock(_folder().with_suffix(".lock"), timeout=0):
                _make(path, make)
                _tidy(path)
                return path.open("rb")
        except Timeout:
            raise Busy(RETRY_AFTER) from None


def _path(name: str, basis: Basis, change: int) -> Path:
    return _folder() / f"{_digest(name)}-{_digest(basis.circumstances(change))}-{change}"


def _make(path: Path, make: Callable[[IO[bytes]], object]) -> None:
    ledger, started, owed = _folder().with_suffix(".spent"), time.time(), 0.0
    with suppress(FileNotFoundError, ValueError):
        then, spent = map(float, ledger.read_text().split())
        owed = max(spent - abs(started - then) * SHARE, 0)
    if owed > ALLOWANCE:
        raise Busy(math.ceil((owed - ALLOWANCE) / SHARE))
    try:
        with atomic_write(path) as file:
            make(file)
    finally:
        ledger.write_text(f"{time.time()} {owed + time.time() - started}")


def _tidy(new: Path) -> None:
    """Away with its forerunners, with what a killed process left, and with what is too old to be served."""
    unwanted, yesterday = (new.name.partition("-")[0], "."), time.time() - _DAY
    others = sorted(set(_folder().iterdir()) - {new}, key=lambda file: file.stat().st_mtime, reverse=True)
    for place, file in enumerate(others, 1):
        if place >= MOST_FILES or file.name.startswith(unwanted) or file.stat().st_mtime < yesterday:
            with suppress(OSError):  # Windows keeps a file that is being sent
                file.unlink()


def _folder() -> Path:
    folder = Path(settings.KONVOLUT_HOME) / "cache" / "catalogue"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _digest(value: object) -> str:
    return checksum(repr(value))[:32]
