"""Gathers the files that a command names, and those in the folders that it names."""

import os
import stat
from collections.abc import Iterable, Iterator
from pathlib import Path

from django.utils.translation import gettext as _

from cataloguing.attachments.intake.arrivals import Arrival, arrived, is_rubbish, tidy_name, unreadable
from core.errors import Refused
from core.text.encodings import decode


def gather(paths: Iterable[Path]) -> list[Arrival]:
    """A link is followed if it is named itself. Within a folder it is not, since it may lead anywhere."""
    arrivals: list[Arrival] = []
    for path in dict.fromkeys(paths):
        name = tidy_name(_as_text(path.resolve().name if path.name in ("", "..") else path.name))
        if not os.path.exists(path):  # noqa: PTH110  `Path.exists` raises where access is denied
            raise Refused(_("There is no file or folder “%(name)s”.") % {"name": _as_text(str(path))})
        arrivals += _walk(path.resolve(), name)
    return arrivals


def _walk(top: Path, top_name: str) -> Iterator[Arrival]:
    waiting = [(top, top_name)]
    while waiting:
        path, name = waiting.pop()
        try:
            status = path.lstat()
            if stat.S_ISLNK(status.st_mode):
                yield Arrival(name, path, passed_over=_("A symbolic link is not followed."))
            elif stat.S_ISREG(status.st_mode) or is_rubbish(name):
                yield arrived(name, path, status.st_size, int(status.st_mtime))
            elif stat.S_ISDIR(status.st_mode):
                inside = sorted(path.iterdir(), reverse=True)
                waiting += [(one, f"{name}/{tidy_name(_as_text(one.name))}") for one in inside]
            else:
                yield Arrival(name, path, passed_over=_("This is not an ordinary file."))
        except OSError as error:
            yield Arrival(name, path, refusal=unreadable(name, error))


def _as_text(name: str) -> str:
    """Old disks and ZIP files have names in other encodings."""
    return decode(os.fsencode(name)).text
