"""The folder of all that can be made again from the originals. No backup holds it."""

import secrets
import shutil
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from weakref import WeakValueDictionary

from django.conf import settings

FOLDER = "derivatives"
_PASSING_KEPT = 6 * 3600

_being_made: WeakValueDictionary[Path, threading.Semaphore] = WeakValueDictionary()
_asking = threading.Lock()


def folder_of(checksum: str) -> Path:
    return Path(settings.KONVOLUT_HOME) / FOLDER / checksum[:2] / checksum


def passing(name: str) -> Path:
    """A place for what goes by itself some hours after it was last touched."""
    return Path(settings.KONVOLUT_HOME) / FOLDER / "passing" / name


@contextmanager
def one_at_a_time(path: Path) -> Iterator[None]:
    """A viewer asks for many tiles at once. Two processes may still both make a file, which does no harm."""
    with _asking:
        turn = _being_made.setdefault(path, threading.Semaphore())
    with turn:
        yield


@contextmanager
def drafting(path: Path) -> Iterator[Path]:
    """For a library that writes to a path: the draft takes the place of `path` if the block ends well."""
    draft = new_draft()
    try:
        yield draft
        place(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def new_draft() -> Path:
    passing("").mkdir(parents=True, exist_ok=True)
    return passing(f"{secrets.token_hex(8)}.part")


def place(draft: Path, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.replace(path)
    except PermissionError:  # Windows replaces no file that is being read, and that one is as good
        if not path.exists():
            raise


def remove(checksum: str) -> None:
    with suppress(FileNotFoundError):
        shutil.rmtree(folder_of(checksum))
    passing(checksum).unlink(missing_ok=True)


def remove_passing_files() -> None:
    """Copies of originals from a bucket, and the drafts that killed processes have left here and in the store."""
    for path in (*passing("").glob("*"), *Path(settings.KONVOLUT_HOME).glob("files/.*.part")):
        with suppress(OSError):
            if path.stat().st_mtime < time.time() - _PASSING_KEPT:
                path.unlink()
