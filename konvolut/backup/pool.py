"""The one copy of each original that all automatic backups in a folder share."""

import shutil
from collections.abc import Collection, Iterable
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.utils.translation import gettext as _

from core.errors.faults import StoreAway, explain
from core.files.store import FolderStore, copy, store
from konvolut.backup.manifest import Original

POOL = "originals"
RESERVE = 1024**3
"""So much stays free, since the database may be on the same disk."""


def backup_folder() -> Path:
    return Path(settings.KONVOLUT_BACKUPS or Path(settings.KONVOLUT_HOME) / "backups")


def pool_in(folder: Path | None = None) -> FolderStore:
    return FolderStore((folder or backup_folder()).absolute() / POOL)


def fill_pool(originals: Iterable[Original]) -> tuple[list[Original], str]:
    """Gives those that it could not get, and the last fault, which must not keep the tables from being backed up."""
    pool, lacking, fault, is_away = pool_in(), [], "", False
    pooled = dict(pool.sizes())
    for original in (original for original in originals if pooled.get(original.name) != original.size):
        try:
            Path(pool.location).mkdir(mode=0o700, exist_ok=True)
            if shutil.disk_usage(pool.location).free < original.size + RESERVE:
                fault = _("The disk of the backups has too little room.")
            elif not is_away and copy(original.name, store(), pool):
                continue
        except OSError as error:
            fault, is_away = explain(error), isinstance(error, StoreAway)
        lacking.append(original)
    return lacking, fault


def empty_pool(*, but: Collection[str]) -> None:
    """Call this while no backup is being made."""
    pool = pool_in()
    for name, _size in list(pool.sizes()):
        if name not in but:
            with suppress(PermissionError):  # on Windows, while it is being downloaded
                pool.erase(name)
    for draft in Path(pool.location).glob(".*.part"):
        draft.unlink(missing_ok=True)
