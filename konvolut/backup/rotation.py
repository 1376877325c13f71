"""The backups that Konvolut makes by itself, and their rotation."""

import logging
import re
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone
from django.utils.translation import gettext_lazy as _

from core.db.locks import holding_lock
from core.errors import Refused
from core.errors.faults import FAULTS, explain
from core.files.atomic import atomic_write
from core.models import ChangeSet
from konvolut.backup.pool import backup_folder, empty_pool
from konvolut.backup.reading import pooled_originals
from konvolut.backup.writing import write_backup

logger = logging.getLogger(__name__)

OCCASIONS = {
    "daily": _("Daily"),
    "manual": _("On request"),
    "upgrade": _("Before an update"),
    "restore": _("Before a restore"),
}
_OTHERS_KEPT = 5
_STAMP = "%Y%m%dT%H%M%S%fZ"
_NAME = re.compile(rf"konvolut-([0-9]{{8}}T[0-9]{{12}}Z)-({'|'.join(OCCASIONS)})\.zip")


@dataclass(frozen=True)
class StoredBackup:
    path: Path
    made_at: datetime
    occasion: str

    @property
    def label(self) -> str:
        return str(OCCASIONS[self.occasion])


def kept_backups() -> list[StoredBackup]:
    """Newest first."""
    named = ((path, _NAME.fullmatch(path.name)) for path in sorted(backup_folder().glob("*.zip"), reverse=True))
    return [StoredBackup(path, datetime.strptime(m[1], _STAMP).replace(tzinfo=UTC), m[2]) for path, m in named if m]


def is_overdue(kept: list[StoredBackup]) -> bool:
    return bool(kept) and timezone.now() - kept[0].made_at > timedelta(days=2)


def make_backup(occasion: str, *, sparing: Path | None = None) -> Path:
    """Older backups of the same occasion go only once the new one is whole. `last_failure` tells what it lacks."""
    backup_folder().mkdir(mode=0o700, exist_ok=True)
    with holding_lock("backups"):  # or one would take from the pool what another has just found there
        _remove_unfinished()
        path = backup_folder() / f"konvolut-{timezone.now().strftime(_STAMP)}-{occasion}.zip"
        with atomic_write(path, mode=0o600) as file:
            gaps = write_backup(file, is_pooled=True)
        keep = max(1, settings.KONVOLUT_BACKUPS_KEPT) if occasion == "daily" else _OTHERS_KEPT
        others = [kept.path for kept in kept_backups() if kept.occasion == occasion and kept.path != path]
        for old in others[keep - 1 :]:
            if not (sparing and old.samefile(sparing)):
                old.unlink(missing_ok=True)
        _tidy_pool()
    if gaps.warning and occasion != "restore":  # which is about to mend that
        _failure_note().write_text(gaps.warning, encoding="utf-8")
    else:
        _failure_note().unlink(missing_ok=True)
    return path


def _tidy_pool() -> None:
    """A backup that was renamed to keep it counts too. While one cannot be read, nobody knows what it needs."""
    try:
        empty_pool(but={original.name for path in backup_folder().glob("*.zip") for original in pooled_originals(path)})
    except Refused:
        logger.warning("The pool of originals is not tidied while a ZIP file in %s cannot be read", backup_folder())


def make_daily_backup() -> None:
    """Does nothing if today has one. The first start or hour of each day makes it, whenever the machine is on."""
    if not settings.KONVOLUT_BACKUPS_KEPT or not ChangeSet.objects.exists():
        return
    with holding_lock("daily-backup"):
        if any(k.occasion == "daily" and timezone.localdate(k.made_at) == timezone.localdate() for k in kept_backups()):
            return
        try:
            make_backup("daily")
        except FAULTS as error:
            logger.exception("The daily backup failed")
            _failure_note().write_text(explain(error), encoding="utf-8")


def last_failure() -> str:
    """Why the daily backup failed, or which originals the last backup lacks, unless one has succeeded since."""
    return _failure_note().read_text(encoding="utf-8") if _failure_note().exists() else ""


def _failure_note() -> Path:
    return Path(settings.KONVOLUT_HOME) / "backup-failure.txt"


def _remove_unfinished() -> None:
    for path in backup_folder().glob(".*.part"):
        if path.stat().st_mtime < (timezone.now() - timedelta(hours=1)).timestamp():
            path.unlink(missing_ok=True)


def back_up_before_upgrade() -> None:
    """A first migration that was cut short leaves nothing to keep."""
    if ChangeSet._meta.db_table in connection.introspection.table_names() and ChangeSet.objects.exists():
        make_backup("upgrade")
