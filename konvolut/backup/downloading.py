"""Joins an automatic backup and its originals from the pool into one whole backup, while that is being sent."""

import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import IO, cast

from core.errors.faults import StoreAway
from core.files.store import BLOCK, store
from core.web.streaming import Outlet
from konvolut.backup.manifest import OUTSIDE, Original
from konvolut.backup.pool import pool_in
from konvolut.backup.reading import Backup
from konvolut.backup.writing import adding, adding_original, finish, new_archive


def not_at_hand(originals: list[Original]) -> list[Original]:
    """As far as can be told without reading them."""
    pooled = dict(pool_in().sizes())
    lacking = [one for one in originals if pooled.get(one.name) != one.size]
    with suppress(StoreAway):
        stored = dict(store().sizes()) if lacking else {}
        return [one for one in lacking if stored.get(one.name) != one.size]
    return lacking


def whole_backup(path: Path, *, without: list[Original]) -> Iterator[bytes]:
    """What it lacks it still names, so that a restore says so."""
    written = Outlet()
    with zipfile.ZipFile(path) as kept, new_archive(cast(IO[bytes], written)) as archive:
        for _block in _joining(Backup(kept), archive, set(without)):
            yield written.take()
    yield written.take()


def _joining(backup: Backup, archive: zipfile.ZipFile, without: set[Original]) -> Iterator[None]:
    manifest, outside = backup.manifest, backup.outside()
    manifest.checksums.pop(OUTSIDE, None)
    for name, checksum in list(manifest.checksums.items()):
        with backup.open(name) as member:
            yield from adding(archive, manifest, name, iter(partial(member.read, BLOCK), b""))
        manifest.checksums[name] = checksum  # damage must not get a checksum of its own
    for original in (one for one in outside if one not in without):
        if source := next((place for place in (pool_in(), store()) if place.is_intact(original.name)), None):
            yield from adding_original(archive, manifest, original.name, source)
    finish(archive, manifest, outside)
