"""Opening a backup, which is refused unless every part is as it was written."""

import hashlib
import json
import re
import unicodedata
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path, PurePosixPath
from typing import IO, cast

from django.utils.translation import gettext as _

from core.db.migrating import from_newer_release
from core.errors import Refused
from core.files.store import NAME
from konvolut.backup.manifest import (
    FOLDERS,
    FORMAT,
    MANIFEST,
    OUTSIDE,
    STORE,
    DumpedTable,
    Manifest,
    Original,
    member_of,
)
from konvolut.release import release

_LARGEST_MANIFEST = 1024**3
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError, OSError)
_NAME_IS_UTF8 = 0x800


class Backup:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self._members = archive, _members_of(archive)
        self.manifest = self._read_manifest()

    def open(self, name: str) -> zipfile.ZipExtFile:
        return cast(zipfile.ZipExtFile, self._archive.open(self._members[unicodedata.normalize("NFC", name)]))

    def outside(self) -> list[Original]:
        if OUTSIDE not in self.manifest.checksums:
            return []
        try:
            with self.open(OUTSIDE) as file:
                return _originals_in(file)
        except _UNREADABLE as error:
            raise damaged(OUTSIDE) from error

    def _read_manifest(self) -> Manifest:
        try:
            with self.open(MANIFEST) as file:
                given = json.loads(file.read(_LARGEST_MANIFEST))
            is_newer = given["format"] > FORMAT or _numbers(given["release"]) > _numbers(release())
            if not is_newer:
                manifest = Manifest(**given)
                manifest.migrations = [(label, name) for label, name in given["migrations"]]
                manifest.tables = {name: DumpedTable(**table) for name, table in dict(given["tables"]).items()}
                manifest.checksums = dict(given["checksums"])
        except _UNREADABLE as error:
            raise _not_a_backup(self._archive.filename) from error
        if is_newer or from_newer_release(set(manifest.migrations)):
            message = _(
                "The backup is from a newer release of Konvolut (%(theirs)s) than this one (%(ours)s). "
                "Nothing was changed. Update Konvolut first."
            )
            raise Refused(message % {"theirs": given.get("release", "?"), "ours": release()})
        return manifest

    def check(self) -> None:
        expected = {member_of(name) for name in self.manifest.tables} | set(self.manifest.files)
        expected |= {name for name in self.manifest.checksums if name == OUTSIDE or _is_original(name)}
        if stray := expected ^ set(self.manifest.checksums):
            raise damaged(min(stray))
        for name, checksum in self.manifest.checksums.items():
            if (name.startswith("files/") and not _stays_in_home(name)) or self._checksum(name) != checksum:
                raise damaged(name)

    def _checksum(self, name: str) -> str:
        try:
            with self.open(name) as file:
                return hashlib.file_digest(file, "sha256").hexdigest()
        except _UNREADABLE as error:
            raise damaged(name) from error


@contextmanager
def open_backup(file: Path | IO[bytes]) -> Iterator[Backup]:
    """Reads the whole file before it gives it."""
    try:
        archive = zipfile.ZipFile(file)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _not_a_backup(file if isinstance(file, Path) else file.name) from error
    except IsADirectoryError as error:
        message = _("“%(path)s” is a folder. If it is a backup that was unpacked, pack it into a ZIP file again.")
        raise Refused(message % {"path": file}) from error
    with archive:
        backup = Backup(archive)
        backup.check()
        yield backup


def pooled_originals(path: Path) -> list[Original]:
    """Those that a backup of ours needs from the pool. Its manifest may be a later release's."""
    try:
        with zipfile.ZipFile(path) as archive:
            return _originals_in(archive.open(OUTSIDE)) if OUTSIDE in archive.namelist() else []
    except _UNREADABLE as error:
        raise _not_a_backup(path.name) from error


def _originals_in(lines: Iterable[bytes]) -> list[Original]:
    originals = [Original(*json.loads(line)) for line in lines]
    if not all(NAME.fullmatch(original.name) for original in originals):
        raise ValueError
    return originals


def _is_original(member: str) -> bool:
    return member.startswith(STORE) and bool(NAME.fullmatch(member.removeprefix(STORE)))


def damaged(part: str) -> Refused:
    return Refused(_("The backup is damaged at “%(part)s”. Nothing was changed. Try another copy.") % {"part": part})


def _not_a_backup(path: object) -> Refused:
    return Refused(_("“%(path)s” is not a backup of Konvolut, or it is cut off. Nothing was changed.") % {"path": path})


def _members_of(archive: zipfile.ZipFile) -> dict[str, zipfile.ZipInfo]:
    """Safari unpacks what it downloads. Packed again, a backup lies in a folder, beside files of the system's own."""
    members = {_name_of(member): member for member in archive.infolist()}
    manifests = (name for name in members if name.rpartition("/")[2] == MANIFEST)
    folder = min(manifests, key=len, default="").removesuffix(MANIFEST)
    return {name.removeprefix(folder): member for name, member in members.items() if name.startswith(folder)}


def _name_of(member: zipfile.ZipInfo) -> str:
    """macOS writes decomposed UTF-8 without saying so, and PowerShell writes backslashes."""
    name = member.filename.replace("\\", "/")
    if not member.flag_bits & _NAME_IS_UTF8:
        with suppress(UnicodeError):
            name = name.encode("cp437").decode()
    return unicodedata.normalize("NFC", name)


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]+", version)[:3]]


def _stays_in_home(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return len(parts) > 2 and parts[1] in FOLDERS and ".." not in parts and not re.search(r"[\\:]", name)
