"""Files on their way from a browser. They lie in `uploads/` in the home, by account and unit, until they are attached.

A file is kept under a key made of its name, size and time, so the same file goes on where it stopped, whenever and
with whatever others it is dropped again. Nothing that a browser says becomes part of a path.
"""

import json
import os
import re
import shutil
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from functools import cached_property
from pathlib import Path
from typing import Any, NamedTuple

import orjson
from django.conf import settings
from django.template.defaultfilters import filesizeformat
from django.utils import timezone
from django.utils.translation import gettext as _

from cataloguing.attachments.intake.arrivals import Arrival, arrived, tidy_name
from core.errors import Refused
from core.files.atomic import atomic_write
from core.files.examining import MOST_BYTES
from core.text.checksums import short_checksum

FOLDER = "uploads"
KEPT = timedelta(days=7)
MOST_FILES = 20_000
LONGEST_NAME = 1000

_SPARE_BYTES = 200 * 1024**2
_PART = re.compile(r"[0-9a-f]{32}-([0-9]{1,15})")
_KEY = re.compile(r"[0-9a-f]{32}")


class Announced(NamedTuple):
    name: str
    size: int
    modified: int
    """In milliseconds since 1970."""

    @property
    def part(self) -> str:
        return f"{short_checksum(ascii(tuple(self)), 16)}-{self.size}"


def read_announcement(text: bytes) -> list[Announced]:
    """A browser lists each file as its path, its size and its time."""
    try:
        listed = json.loads(text)
    except (ValueError, RecursionError):
        listed = None
    if not (isinstance(listed, list) and listed):
        raise Refused(_("There is no file in what you chose."))
    if len(listed) > MOST_FILES:
        message = _("These are more than %(count)s files. Take them in parts, or use the command attach_files.")
        raise Refused(message % {"count": MOST_FILES})
    return [_announced(entry) for entry in listed]


def _announced(entry: object) -> Announced:
    match entry:
        case [str(name), int(size), int(modified)] if 0 <= size < 10**15 and abs(modified) < 10**17:
            if len(name) > LONGEST_NAME:
                message = _("The path that begins with “%(name)s” has more than %(count)s characters.")
                raise Refused(message % {"name": tidy_name(name[:80]), "count": LONGEST_NAME})
            return Announced(tidy_name(name), int(size), int(modified))
    raise Refused(_("There is no file in what you chose."))


class Uploads:
    """What one account has sent for one unit."""

    def __init__(self, user_pk: int, unit_pk: int) -> None:
        self.folder = Path(settings.KONVOLUT_HOME) / FOLDER / str(user_pk) / str(unit_pk)

    def announce(self, files: Sequence[Announced]) -> tuple["Batch", dict[str, int]]:
        """Gives the parts that are wanted, each with the number of bytes that it has."""
        listing = orjson.dumps([tuple(file) for file in sorted(set(files))])
        batch = Batch(self.folder, short_checksum(listing, 16))
        self.folder.mkdir(parents=True, exist_ok=True)
        wanted = [arrival for file in set(files) if (arrival := batch.arrival_of(file)).is_usable]
        received = {arrival.path.name: _size_of(arrival.path) for arrival in wanted}
        self._check_room(sum(arrival.size for arrival in wanted) - sum(received.values()))
        for arrival in wanted:
            arrival.path.touch()
        batch.findings.unlink(missing_ok=True)
        with atomic_write(batch.listing) as file:
            file.write(listing)
        return batch, received

    def _check_room(self, needed: int) -> None:
        """A full disk would stop everyone's saving."""
        free = shutil.disk_usage(self.folder).free
        if needed and needed + _SPARE_BYTES > free:
            message = _("These files need %(needed)s, and the server has only %(free)s free. Ask an administrator.")
            raise Refused(message % {"needed": filesizeformat(needed), "free": filesizeformat(free)})

    def receive(self, part: str, offset: int, piece: bytes) -> int:
        """Gives the offset at which to go on. A piece may repeat bytes; if they differ, the file begins anew."""
        found = _PART.fullmatch(part)
        if not (found and (path := self.folder / part).is_file()):
            raise Refused(_("This upload is no longer kept. Drop the files again."))
        if offset + len(piece) > int(found[1]):
            raise Refused(_("A file has changed while it was uploaded. Drop the files again."))
        with path.open("r+b") as file:
            if offset > (size := file.seek(0, os.SEEK_END)):
                return size
            file.seek(offset)
            if not piece.startswith(known := file.read(len(piece))):
                return file.truncate(0)
            file.write(piece[len(known) :])
            file.flush()
            os.fsync(file.fileno())
        return max(size, offset + len(piece))

    def batch(self, key: str) -> "Batch | None":
        batch = Batch(self.folder, key)
        return batch if _KEY.fullmatch(key) and batch.listing.is_file() else None

    def batches(self) -> list["Batch"]:
        found = [Batch(self.folder, path.stem) for path in self.folder.glob("*.listing")]
        return sorted(found, key=lambda batch: batch.dropped_at, reverse=True)


class Batch:
    """The files of one drop."""

    def __init__(self, folder: Path, key: str) -> None:
        self.folder, self.key = folder, key
        self.listing, self.findings = folder / f"{key}.listing", folder / f"{key}.findings"

    @property
    def dropped_at(self) -> datetime:
        return datetime.fromtimestamp(self.listing.stat().st_mtime, timezone.get_current_timezone())

    @property
    def is_checked(self) -> bool:
        return self.findings.is_file()

    @cached_property
    def files(self) -> list[Announced]:
        return [Announced(*entry) for entry in orjson.loads(self.listing.read_bytes())]

    def arrival_of(self, file: Announced) -> Arrival:
        arrival = arrived(file.name, self.folder / file.part, file.size, file.modified // 1000)
        if file.size > MOST_BYTES and arrival.is_usable:
            message = _("“%(name)s” has more than %(count)s GB.")
            arrival.refusal = message % {"name": file.name, "count": MOST_BYTES // 1024**3}
        return arrival

    def arrivals(self) -> list[Arrival]:
        """Always in the same order, and with what the check has found."""
        arrivals = [self.arrival_of(file) for file in self.files]
        for arrival, found in zip(arrivals, self._found(), strict=False):
            arrival.refusal, arrival.checksum, arrival.pages, arrival.has_mended = found
        for arrival in self._incomplete(arrivals):
            arrival.refusal = _("“%(name)s” has not arrived whole. Drop it again.") % {"name": arrival.name}
        return arrivals

    def count_incomplete(self) -> int:
        return sum(1 for _arrival in self._incomplete([self.arrival_of(file) for file in self.files]))

    def _incomplete(self, arrivals: Sequence[Arrival]) -> Iterator[Arrival]:
        return (arrival for arrival in arrivals if arrival.is_usable and _size_of(arrival.path) != arrival.size)

    def _found(self) -> Any:
        return orjson.loads(self.findings.read_bytes()) if self.is_checked else ()

    def note(self, arrivals: Sequence[Arrival]) -> None:
        with atomic_write(self.findings) as file:
            file.write(orjson.dumps([(one.refusal, one.checksum, one.pages, one.has_mended) for one in arrivals]))

    def keep_on(self) -> None:
        """Count its days anew, so that it is not cleared away under a job."""
        for path in self._paths():
            with suppress(FileNotFoundError):
                os.utime(path)

    def remove(self) -> None:
        for path in self._paths():
            path.unlink(missing_ok=True)

    def _paths(self) -> list[Path]:
        return [self.listing, self.findings, *(self.folder / file.part for file in self.files)]


def remove_old_uploads() -> None:
    limit = (timezone.now() - KEPT).timestamp()
    for folder in (Path(settings.KONVOLUT_HOME) / FOLDER).glob("*/*"):
        with suppress(OSError):  # it is in use after all
            is_old = folder.stat().st_mtime < limit
            for path in folder.iterdir():
                if path.stat().st_mtime < limit:
                    path.unlink()
            if is_old:
                folder.rmdir()


def _size_of(path: Path) -> int:
    try:
        return path.stat().st_size
    except FileNotFoundError:
        return 0
