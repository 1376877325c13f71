"""The files that have come, by upload or from a folder, and what looking at each has shown."""

import os
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from django.utils.translation import gettext as _

from core.errors import Refused
from core.errors.faults import explain, is_outage
from core.files.examining import examine, read_through
from core.files.originals import damaged_among, take_in_or_mend
from core.models import StoredFile
from core.progress import Progress, no_progress
from core.text.checksums import file_checksum
from core.text.folding import clean_line

_RUBBISH = frozenset(("thumbs.db", "ehthumbs.db", "desktop.ini", ".ds_store", ".localized", ".directory"))
_RUBBISH_FOLDERS = frozenset(
    (
        *("__macosx", ".appledouble", ".trashes", ".spotlight-v100", ".fseventsd", ".temporaryitems"),
        *("$recycle.bin", "system volume information", "@eadir"),
    )
)
_RUBBISH_STARTS = ("._", "~$", ".~lock.")


@dataclass(slots=True)
class Arrival:
    name: str
    """With its folders and slashes between. It is only ever text; the content is at `path`."""
    path: Path
    size: int = 0
    modified: int = 0
    """In seconds since 1970; 0 if unknown."""
    passed_over: str = ""
    """Why it is not worth keeping."""
    refusal: str = ""
    checksum: str = ""
    pages: int = 0
    is_download: bool = False
    """Once released, it is given out as it came. Only whoever has looked at it knows."""
    has_mended: bool = False
    """It has taken the place of a stored original that was missing or damaged."""

    @property
    def own_name(self) -> str:
        return self.name.rpartition("/")[2]

    @property
    def is_usable(self) -> bool:
        return not (self.passed_over or self.refusal)


def tidy_name(name: str) -> str:
    parts = (clean_line(part) for part in name.split("/"))
    return "/".join(part for part in parts if part not in ("", ".", "..")) or "_"


def is_rubbish(name: str) -> bool:
    *folders, own = name.lower().split("/")
    return own in _RUBBISH or own.startswith(_RUBBISH_STARTS) or not _RUBBISH_FOLDERS.isdisjoint([*folders, own])


def arrived(name: str, path: Path, size: int, modified: int) -> Arrival:
    arrival = Arrival(name, path, size, modified)
    if is_rubbish(name):
        arrival.passed_over = _("The operating system or a program keeps this for itself.")
    elif not size:
        arrival.passed_over = _("The file is empty.")
    return arrival


def look_at(arrivals: Sequence[Arrival], *, thoroughly: bool, progress: Progress = no_progress) -> None:
    """Count their pages, or note why they are refused. It stores nothing.

    `thoroughly` also finds their checksums and damage in their pixels, as taking them in would.
    """
    for arrival in _with_progress([one for one in arrivals if one.is_usable], progress, _("Checking “%(name)s”")):
        with _noting_refusal(arrival), _plain_path(arrival.path) as path:
            facts = examine(path, arrival.name)
            arrival.pages, arrival.is_download = len(facts.pages), facts.form != StoredFile.Form.IMAGE
            if thoroughly:
                with path.open("rb") as file:
                    arrival.checksum = file_checksum(file)
                read_through(path, arrival.name, facts)


def store(arrivals: Sequence[Arrival], progress: Progress = no_progress) -> dict[Path, StoredFile]:
    """Take them in. One that is refused is marked so and left out, so that all of those can be named at once."""
    stored = {}
    for arrival in _with_progress(arrivals, progress, _("Taking in “%(name)s”")):
        with _noting_refusal(arrival), _plain_path(arrival.path) as path:
            file, arrival.has_mended = take_in_or_mend(path, arrival.name)
            stored[arrival.path], arrival.checksum = file, file.checksum
    return stored


def mend_originals(arrivals: Sequence[Arrival]) -> None:
    """Their units have these files already, so no preview would offer to take them in."""
    usable = [arrival for arrival in arrivals if arrival.is_usable]
    damaged = damaged_among({arrival.checksum for arrival in usable})
    store([arrival for arrival in usable if arrival.checksum in damaged])


def refuse_if_any_is(arrivals: Sequence[Arrival], remedy: str) -> None:
    if refusals := [arrival.refusal for arrival in arrivals if arrival.refusal]:
        raise Refused("\n".join([*refusals, remedy]))


def unreadable(name: str, error: OSError) -> str:
    cause = explain(OSError(error.errno, error.strerror))
    return _("“%(name)s” cannot be read. %(cause)s") % {"name": name, "cause": cause}


def _with_progress(arrivals: Sequence[Arrival], progress: Progress, text: str) -> Iterator[Arrival]:
    done, total = 0, sum(arrival.size for arrival in arrivals)
    for arrival in arrivals:
        progress(done, total, text % {"name": arrival.own_name})
        yield arrival
        done += arrival.size


@contextmanager
def _noting_refusal(arrival: Arrival) -> Iterator[None]:
    try:
        yield
    except Refused as refusal:
        arrival.refusal = str(refusal)
    except OSError as error:
        if is_outage(error) or os.access(arrival.path, os.R_OK):
            raise
        arrival.refusal = unreadable(arrival.name, error)


@contextmanager
def _plain_path(path: Path) -> Iterator[Path]:
    """libvips takes a path only in UTF-8, and reads brackets at its end as options."""
    if str(path).isprintable() and not path.name.endswith("]"):
        yield path
        return
    with tempfile.TemporaryDirectory() as folder:
        (link := Path(folder) / "file").symlink_to(path)
        yield link
