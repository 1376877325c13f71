"""What a worker does by the clock."""

import logging
import threading

from django.contrib.sessions.backends.db import SessionStore
from django.db import connection

from core.jobs.worker import remove_old_files
from core.web.repeats import remove_old_receipts
from konvolut.backup.rotation import make_daily_backup

logger = logging.getLogger(__name__)

_AFTER_START, _EVERY = 60, 3600


def keep_house(stop: threading.Event) -> None:
    pause = _AFTER_START
    while not stop.wait(pause):
        pause = _EVERY
        for chore in (remove_old_files, remove_old_receipts, make_daily_backup, SessionStore.clear_expired):
            try:
                chore()
            except Exception:
                logger.exception("%s failed", chore.__name__)
            finally:
                connection.close()
