"""Files made for visitors. Each serves only as long as nothing at all has changed, and making them is rationed."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import IO

from django.conf import settings
from filelock import FileLock, Timeout

from cataloguing.visibility.closure import today
from core.files.atomic import atomic_write
from core.models import ChangeSet, Institution
from core.text.checksums import checksum

MOST_FILES = 200
ALLOWANCE, SHARE = 60.0, 0.25
"""Files may take so many seconds in a row, and in the long run this share of the time."""
_RETRY_AFTER = 10


class Busy(Exception):
    def __init__(self, seconds: int) -> None:
        self.seconds = seconds


def cached(name: str, make: Callable[[], bytes]) -> IO[bytes]:
    """Raises `Busy` rather than wait, so that visitors hold at most one thread of a machine with this work."""
    state, turn = _state(), _folder().with_suffix(".lock")
    path = _folder() / f"{state}-{_digest(name)}"
    with suppress(FileNotFoundError):
        return path.open("rb")
    try:
        with FileLock(turn, timeout=0):
            _make(path, make)
            _tidy(state)
            return path.open("rb")
    except Timeout:
        raise Busy(_RETRY_AFTER) from None


def _make(path: Path, make: Callable[[], bytes]) -> None:
    ledger, started, owed = _folder().with_suffix(".spent"), time.time(), 0.0
    with suppress(FileNotFoundError, ValueError):
        then, spent = map(float, ledger.read_text().split())
        owed = max(spent - abs(started - then) * SHARE, 0)
    if owed > ALLOWANCE:
        raise Busy(math.ceil((owed - ALLOWANCE) / SHARE))
    try:
        with atomic_write(path) as file:
            file.write(make())
    finally:
        ledger.write_text(f"{time.time()} {owed + time.time() - started}")


def _state() -> str:
    """Every write leaves a change set; a long one takes effect when it stops pending; a closure ends with a day."""
    last = ChangeSet.objects.filter(is_pending=False).values_list("pk", "at").first()
    pending = list(ChangeSet.objects.filter(is_pending=True).values_list("pk"))
    return _digest((last, pending, today(), list(Institution.objects.values_list())))


def _tidy(state: str) -> None:
    files = sorted(_folder().iterdir(), key=lambda file: file.stat().st_mtime, reverse=True)
    for place, file in enumerate(files):
        if place >= MOST_FILES or not file.name.startswith(state):
            with suppress(OSError):  # Windows keeps a file that is being sent
                file.unlink()


def _folder() -> Path:
    folder = Path(settings.KONVOLUT_HOME) / "cache" / "catalogue"
    folder.mkdir(parents=True, exist_ok=True)
    return folder


def _digest(value: object) -> str:
    return checksum(repr(value))[:32]
