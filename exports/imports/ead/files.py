"""Lists and opens the XML files of an upload: the file itself, or the members of a ZIP."""

import errno
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from functools import partial
from pathlib import Path, PurePosixPath
from typing import IO, NamedTuple

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.folding import clean_line
from core.text.shortening import some_of
from exports.formats.xml.reading import MEGABYTE, check_size

MOST_MEMBERS = 10_000
LARGEST_UNPACKED = 4000 * MEGABYTE
ALWAYS_UNPACKED, MOST_SHRUNK = 50 * MEGABYTE, 200
"""Finding aids shrink to between a fifth and a fiftieth. A larger file that shrinks far more is mere repetition."""

_NAMED = 20
_DAMAGED = (zipfile.BadZipFile, zlib.error, lzma.LZMAError, EOFError, NotImplementedError, ValueError, OSError)


class XmlFile(NamedTuple):
    name: str
    size: int
    open: Callable[[], AbstractContextManager[IO[bytes]]]
    remark: str = ""
    """On the ZIP as a whole. Its first file has it."""


@contextmanager
def files_in(path: Path) -> Iterator[list[XmlFile]]:
    """Limits are checked before anything is unpacked."""
    if not path.exists() or path.is_dir():
        raise Refused(_("There is no such file."))
    if not path.is_file() or not _starts_like_a_zip(path):
        check_size(path.stat().st_size)
        yield [XmlFile(clean_line(path.name), path.stat().st_size, lambda: path.open("rb"))]
        return
    try:
        archive = zipfile.ZipFile(path)
    except _DAMAGED as error:
        raise _damaged() from error
    with archive:
        first, *others = [
            XmlFile(clean_line(f"{path.name}/{member.filename}"), member.file_size, partial(_opened, archive, member))
            for member in _members(archive)
        ]
        yield [first._replace(remark=_passed_over(archive)), *others]


def _passed_over(archive: zipfile.ZipFile) -> str:
    paths = (PurePosixPath(member.filename) for member in archive.infolist() if not member.is_dir())
    if not (names := [clean_line(path.name) for path in paths if not (_may_be_ead(path) or path.name.startswith("."))]):
        return ""
    return _("These files in the ZIP are not XML, and are not read: %(names)s.") % {"names": some_of(names, _NAMED)}


def _starts_like_a_zip(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(2) == b"PK"


def _members(archive: zipfile.ZipFile) -> list[zipfile.ZipInfo]:
    if {"[Content_Types].xml", "mimetype"} & set(archive.namelist()):
        raise Refused(
            _("This is a spreadsheet or an office document, not EAD. Spreadsheets have an import of their own.")
        )
    members = [member for member in archive.infolist() if _may_be_ead(PurePosixPath(member.filename))]
    if len(members) > MOST_MEMBERS:
        raise Refused(_("The ZIP holds more than %(limit)s XML files. Split it.") % {"limit": MOST_MEMBERS})
    if sum(member.file_size for member in members) > LARGEST_UNPACKED:
        message = _("Unpacked, the ZIP is larger than %(limit)s MB. Split it.")
        raise Refused(message % {"limit": LARGEST_UNPACKED // MEGABYTE})
    if not members:
        raise Refused(_("The ZIP holds no file whose name ends in .xml."))
    if any(member.flag_bits & 1 for member in members):
        raise Refused(_("The ZIP is protected by a password. Pack it again without one."))
    check_size(max(member.file_size for member in members))
    _check_shrinking(members)
    return sorted(members, key=lambda member: member.filename)


def _check_shrinking(members: list[zipfile.ZipInfo]) -> None:
    shrunk = [member for member in members if member.file_size > MOST_SHRUNK * member.compress_size]
    if sum(member.file_size for member in shrunk) > ALWAYS_UNPACKED:
        largest = max(shrunk, key=lambda member: member.file_size)
        message = _(
            "“%(name)s” unpacks to %(size)s MB, more than %(limit)s times its size in the ZIP. "
            "If that is right, import it unpacked."
        )
        name = clean_line(largest.filename)
        raise Refused(message % {"name": name, "size": largest.file_size // MEGABYTE, "limit": MOST_SHRUNK})


def _may_be_ead(path: PurePosixPath) -> bool:
    """A ZIP within is listed, so that it is refused by name rather than passed over. A Mac adds hidden files."""
    return path.suffix.lower() in (".xml", ".ead", ".zip") and not path.name.startswith(".")


@contextmanager
def _opened(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Iterator[IO[bytes]]:
    try:
        with archive.open(member) as file:
            yield file
    except _DAMAGED as error:
        if getattr(error, "errno", None) not in (None, errno.EINVAL):
            raise
        raise _damaged() from error


def _damaged() -> Refused:
    return Refused(_("The ZIP is damaged or cut off. Pack it again."))
