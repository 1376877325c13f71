"""Writing a backup while people work."""

import hashlib
import json
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from typing import BinaryIO

from django.conf import settings
from django.core.files import File
from django.utils import timezone

from core.db.locks import snapshot
from core.db.migrating import applied_migrations
from konvolut.backup.manifest import FOLDERS, MANIFEST, DumpedTable, Manifest, member_of
from konvolut.backup.tables import LEFT_OUT, Model, dumped_rows, fields_of, last_serial, models_at, ours


def write_backup(file: BinaryIO) -> None:
    """The tables come first: a file is always stored before the row that names it."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        with snapshot():
            migrations = ours(applied_migrations())
            manifest = Manifest(timezone.now().isoformat(timespec="seconds"), sorted(migrations))
            for name, model in sorted(models_at(migrations).items()):
                if name not in LEFT_OUT:
                    table = manifest.tables[name] = DumpedTable(list(fields_of(model)), last_serial=last_serial(model))
                    _add(archive, manifest, member_of(name), _counted(model, table))
        home = Path(settings.KONVOLUT_HOME)
        for path in _files(home):
            with suppress(FileNotFoundError), path.open("rb") as source:
                _add(archive, manifest, f"files/{path.relative_to(home).as_posix()}", File(source).chunks(1024**2))
        archive.writestr(MANIFEST, json.dumps(asdict(manifest), ensure_ascii=False, indent=1))


def _counted(model: Model, table: DumpedTable) -> Iterator[bytes]:
    for lines in dumped_rows(model):
        table.rows += len(lines)
        yield b"".join(lines)


def _files(home: Path) -> list[Path]:
    found = (path for name in FOLDERS for path in (home / name).rglob("*"))
    return sorted(path for path in found if path.is_file())


def _add(archive: zipfile.ZipFile, manifest: Manifest, name: str, blocks: Iterable[bytes]) -> None:
    """Sums up the bytes that it writes, since a job's file may change between two readings."""
    digest = hashlib.sha256()
    with archive.open(name, "w", force_zip64=True) as member:
        for block in blocks:
            digest.update(block)
            member.write(block)
    manifest.checksums[name] = digest.hexdigest()
