"""What a backup says about itself."""

import hashlib
import json
import re
import zipfile
import zlib
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath

from django.utils.translation import gettext as _

from core.errors import Refused
from core.schema import from_newer_release
from konvolut.release import release

FORMAT = 1
FOLDERS = ("jobs", "deliveries")
"""The folders of the home that a backup holds."""

_NAME = "manifest.json"
_LARGEST = 200 * 1024**2
_UNREADABLE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, ValueError, TypeError, RuntimeError, OSError)


@dataclass
class Table:
    columns: list[str]
    rows: int = 0
    last_serial: int = 0


@dataclass
class Manifest:
    made_at: str
    migrations: list[tuple[str, str]]
    format: int = FORMAT
    release: str = field(default_factory=release)
    tables: dict[str, Table] = field(default_factory=dict)
    checksums: dict[str, str] = field(default_factory=dict)

    @property
    def files(self) -> list[str]:
        return [name for name in self.checksums if name.startswith("files/")]

    def write_to(self, archive: zipfile.ZipFile) -> None:
        archive.writestr(_NAME, json.dumps(asdict(self), ensure_ascii=False, indent=1))


def member_of(table: str) -> str:
    return f"tables/{table}.jsonl"


def open_backup(path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except (zipfile.BadZipFile, ValueError, NotImplementedError) as error:
        raise _not_a_backup(path) from error


def checked_manifest(archive: zipfile.ZipFile) -> Manifest:
    """Reads the whole backup, and refuses it unless every part is as it was written."""
    manifest = _read(archive)
    expected = {member_of(name) for name in manifest.tables} | set(manifest.files)
    if stray := expected ^ set(manifest.checksums) or expected ^ (set(archive.namelist()) - {_NAME}):
        raise damaged(min(stray))
    for name, checksum in manifest.checksums.items():
        if (name.startswith("files/") and not _stays_in_home(name)) or _checksum(archive, name) != checksum:
            raise damaged(name)
    return manifest


def damaged(part: str) -> Refused:
    return Refused(_("The backup is damaged at “%(part)s”. Nothing was changed. Try another copy.") % {"part": part})


def _not_a_backup(path: object) -> Refused:
    return Refused(_("“%(path)s” is not a backup of Konvolut, or it is cut off. Nothing was changed.") % {"path": path})


def _read(archive: zipfile.ZipFile) -> Manifest:
    try:
        with archive.open(_NAME) as file:
            given = json.loads(file.read(_LARGEST))
        is_newer = given["format"] > FORMAT or _numbers(given["release"]) > _numbers(release())
        if not is_newer:
            manifest = Manifest(**given)
            manifest.migrations = [(label, name) for label, name in given["migrations"]]
            manifest.tables = {name: Table(**table) for name, table in dict(given["tables"]).items()}
            manifest.checksums = dict(given["checksums"])
    except _UNREADABLE as error:
        raise _not_a_backup(archive.filename) from error
    if is_newer or from_newer_release(set(manifest.migrations)):
        message = _(
            "The backup is from a newer release of Konvolut (%(theirs)s) than this one (%(ours)s). "
            "Nothing was changed. Update Konvolut first."
        )
        raise Refused(message % {"theirs": given.get("release", "?"), "ours": release()})
    return manifest


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"[0-9]+", version)[:3]]


def _stays_in_home(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return len(parts) > 2 and parts[1] in FOLDERS and ".." not in parts and not re.search(r"[\\:]", name)


def _checksum(archive: zipfile.ZipFile, name: str) -> str:
    digest = hashlib.sha256()
    try:
        with archive.open(name) as file:
            while block := file.read(1024**2):
                digest.update(block)
    except _UNREADABLE as error:
        raise damaged(name) from error
    return digest.hexdigest()
