"""Writing a backup while people work."""

import hashlib
import json
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import IO, NamedTuple

import orjson
from django.conf import settings
from django.core.files import File
from django.utils import timezone
from django.utils.translation import gettext as _

from core.db.locks import snapshot
from core.db.migrating import applied_migrations
from core.errors.faults import StoreAway
from core.files.store import BLOCK, ContentStore, checksum_in, name_for, store
from core.models import StoredFile
from core.text.shortening import some_of
from konvolut.backup.manifest import FOLDERS, MANIFEST, OUTSIDE, STORE, DumpedTable, Manifest, Original, member_of
from konvolut.backup.pool import fill_pool
from konvolut.backup.tables import LEFT_OUT, Model, dumped_rows, fields_of, last_serial, models_at, ours
from konvolut.release import release_with

_OF_THE_STORE = re.compile(r"files/([0-9a-f]{2}/.*|\..*\.part)")


class Gaps(NamedTuple):
    """The originals that a backup was made without."""

    originals: list[Original]
    fault: str = ""

    @property
    def warning(self) -> str:
        if not self.originals:
            return ""
        told = _("These originals could not be backed up, though all else was: %(names)s.")
        cause = self.fault or _("They are missing or damaged. “konvolut verify --files” names their units.")
        return f"{told % {'names': some_of(self.originals)}} {cause}"


def write_backup(file: IO[bytes], *, is_pooled: bool = False) -> Gaps:
    """The tables come first: a file is always stored before the row that names it.

    With `is_pooled` the originals go into the pool, and the backup only names them.
    """
    with new_archive(file) as archive:
        with snapshot():
            migrations = ours(applied_migrations())
            made_at = timezone.now().isoformat(timespec="seconds")
            manifest = Manifest(made_at, sorted(migrations), release_with(migrations))
            models = models_at(migrations)
            for name, model in sorted(models.items()):
                if name not in LEFT_OUT:
                    table = manifest.tables[name] = DumpedTable(list(fields_of(model)), last_serial=last_serial(model))
                    _run(adding(archive, manifest, member_of(name), _counted(model, table)))
            known = _known_originals(models.get(StoredFile._meta.db_table))
        home = Path(settings.KONVOLUT_HOME)
        for name in _files(home):
            with suppress(FileNotFoundError), (home / name).open("rb") as source:
                _run(adding(archive, manifest, f"files/{name}", File(source).chunks(BLOCK)))
        originals = _all_originals(known)
        if is_pooled:
            gaps = Gaps(*fill_pool(originals))
        else:
            for original in originals:
                _run(adding_original(archive, manifest, original.name, store()))
            gaps = Gaps(not_held(manifest, originals))
        finish(archive, manifest, originals)
    return gaps


def new_archive(file: IO[bytes]) -> zipfile.ZipFile:
    return zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3)


def adding(archive: zipfile.ZipFile, manifest: Manifest, name: str, blocks: Iterable[bytes]) -> Iterator[None]:
    """Pauses after each block, for a download. It sums up what it writes, since a job's file may change."""
    digest = hashlib.sha256()
    undeflated = zipfile.ZipInfo(name) if name.startswith(STORE) else None
    with archive.open(undeflated or name, "w", force_zip64=True) as member:
        for block in blocks:
            digest.update(block)
            member.write(block)
            yield
    manifest.checksums[name] = digest.hexdigest()


def adding_original(archive: zipfile.ZipFile, manifest: Manifest, name: str, source: ContentStore) -> Iterator[None]:
    with suppress(FileNotFoundError), source.open(name) as file:
        yield from adding(archive, manifest, STORE + name, iter(partial(file.read, BLOCK), b""))


def not_held(manifest: Manifest, originals: Iterable[Original]) -> list[Original]:
    return [one for one in originals if manifest.checksums.get(STORE + one.name) != checksum_in(one.name)]


def finish(archive: zipfile.ZipFile, manifest: Manifest, originals: list[Original]) -> None:
    if outside := not_held(manifest, originals):
        _run(adding(archive, manifest, OUTSIDE, (orjson.dumps(tuple(one)) + b"\n" for one in outside)))
    archive.writestr(MANIFEST, json.dumps(asdict(manifest), ensure_ascii=False, indent=1))


def _run(steps: Iterator[None]) -> None:
    for _step in steps:
        pass


def _counted(model: Model, table: DumpedTable) -> Iterator[bytes]:
    for lines in dumped_rows(model):
        table.rows += len(lines)
        yield b"".join(lines)


def _files(home: Path) -> list[str]:
    found = (path.relative_to(home).as_posix() for name in FOLDERS for path in (home / name).rglob("*"))
    return sorted(name for name in found if not _OF_THE_STORE.fullmatch(name) and (home / name).is_file())


def _known_originals(model: Model | None) -> dict[str, Original | None]:
    """None for one that was purged. Before an upgrade, the table is that of an earlier release."""
    known: dict[str, Original | None] = {}
    for row in model._base_manager.values().iterator() if model else ():
        name, state = name_for(row["checksum"]), row.get("state", StoredFile.State.KEPT)
        is_kept = state == StoredFile.State.KEPT
        known[name] = Original(name, row["size"], row.get("taken_in_as", "")) if is_kept else None
    return known


def _all_originals(known: dict[str, Original | None]) -> list[Original]:
    """The store also has the files of each `FileField`."""
    stored: dict[str, Original | None] = {}
    with suppress(StoreAway):  # copying the first original tells of that
        stored = {name: Original(name, size, "") for name, size in store().sizes()}
    return sorted(filter(None, (stored | known).values()))
