"""The chores that a worker does by the clock. Each finds out by itself whether anything is due."""

import threading

from django.contrib.sessions.backends.db import SessionStore
from django.db import connection

from authority.gnd.rechecking import check_awaiting
from cataloguing.attachments.intake.uploads import remove_old_uploads
from cataloguing.gnd_proposals.watching import look_for_sent_names
from core.db.projections import catch_up_unless_under_way
from core.files.derivatives import remove_passing_files
from core.jobs.worker import do_chores, remove_old_files
from core.operations.purge_files import erase_purged
from core.web.repeats import remove_old_receipts
from exports.deliveries.counting import count_all
from konvolut.backup.rotation import make_daily_backup

BETWEEN_JOBS = (catch_up_unless_under_way, check_awaiting)
"""Every few seconds, so they must be quick when nothing is due."""
HOURLY = (
    remove_old_files,
    remove_old_uploads,
    remove_passing_files,
    erase_purged,
    remove_old_receipts,
    make_daily_backup,
    SessionStore.clear_expired,
    count_all,
    look_for_sent_names,
)
"""In a thread of their own, so that a long job does not put them off."""

_AFTER_START, _HOUR = 60, 3600


def do_hourly_chores(stop: threading.Event) -> None:
    pause = _AFTER_START
    while not stop.wait(pause):
        pause = _HOUR
        do_chores(HOURLY)
        connection.close()
