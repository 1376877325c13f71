"""The worker that runs jobs. Any number of them may run, in any number of processes."""

import logging
import secrets
import shutil
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import timedelta
from functools import partial
from pathlib import Path

from django.conf import settings
from django.db import connection
from django.utils import timezone, translation
from django.utils.translation import gettext as _

from core.accounts.rights import require
from core.db.locks import holding_lock, is_locked
from core.errors import Refused
from core.errors.faults import FAULTS, explain, unexpected
from core.fields import dump
from core.history.rollback import discard_abandoned
from core.jobs.tasks import Cancelled, Run, cancel_file, starter_of, task_of
from core.models import Job

logger = logging.getLogger(__name__)

FILES_KEPT = timedelta(days=30)
_CHORES_EVERY = 10.0

Chores = Sequence[Callable[[], None]]


def work(stop: threading.Event, between_jobs: Chores, *, only_short: bool = False, pause: float = 0.3) -> None:
    """Run jobs until `stop` is set, outlasting a database that is away for a while."""
    last_chores = -_CHORES_EVERY
    while not stop.is_set():
        try:
            if time.monotonic() - last_chores >= _CHORES_EVERY:
                clean_up_interrupted()
                do_chores(between_jobs)
                last_chores = time.monotonic()
            if not run_next(only_short=only_short):
                stop.wait(pause)
        except Exception:
            logger.exception("The worker is held up and will try again")
            connection.close()
            stop.wait(2)


def do_chores(chores: Chores) -> None:
    """One that fails keeps none of the others from running."""
    for chore in chores:
        try:
            chore()
        except Exception:
            logger.exception("The chore %s failed", chore.__name__)
            connection.close()


def run_next(*, only_short: bool = False) -> bool:
    waiting = Job.objects.filter(state=Job.State.WAITING).order_by("pk")
    job = next(filter(_is_short, waiting), None) if only_short else waiting.first()
    if job is None:
        return False
    lock_name = f"job-{secrets.token_hex(8)}"
    with holding_lock(lock_name):
        if waiting.filter(pk=job.pk).update(state=Job.State.RUNNING, worker=lock_name):
            with translation.override(job.language):
                _run(job)
            _save_outcome(job)
    return True


def _is_short(job: Job) -> bool:
    task = task_of(job)
    return bool(task and task.is_short and task.is_short(job))


def _run(job: Job) -> None:
    job.state = Job.State.FAILED
    try:
        task = task_of(job)
        if task is None:
            raise Refused(_("This release of Konvolut no longer has this kind of job."))
        if cancel_file(job).exists():
            raise Cancelled
        require(starter_of(job), task.right, job.institution_id)
        run = Run(job)
        result = run.patiently(partial(task.work, run, **job.arguments)) or {}
        dump(result)  # fails here, and not while the job is saved, if it is not JSON
        job.state, job.result = Job.State.DONE, result
    except Cancelled:
        job.state = Job.State.CANCELLED
    except Refused as refusal:
        job.error = str(refusal).replace("\0", "")
    except Exception as error:
        logger.exception("Job %s (%s) failed", job.pk, job.name)
        job.error = explain(error) if isinstance(error, FAULTS) else unexpected()


def _save_outcome(job: Job) -> None:
    """Waits half a minute for a database that is away, since the work itself may be committed."""
    if job.state != Job.State.DONE:
        shutil.rmtree(job.folder / "out", ignore_errors=True)
    job.finished_at = timezone.now()
    fields = ["state", "result", "error", "output_name", "finished_at"]
    for _attempt in range(30):
        with suppress(*FAULTS):
            return job.save(update_fields=fields)
        connection.close()
        time.sleep(1)
    return job.save(update_fields=fields)


def clean_up_interrupted() -> None:
    """Fail the jobs whose worker died, and take away what they had half written."""
    discard_abandoned()
    for job in Job.objects.filter(state=Job.State.RUNNING):
        if not is_locked(job.worker):
            with translation.override(job.language):
                error = _(
                    "The job was interrupted, perhaps by a restart. Nothing is left half done. "
                    "Look in the history whether its change was saved; if not, start it again."
                )
            still_running = Job.objects.filter(pk=job.pk, state=Job.State.RUNNING)
            still_running.update(state=Job.State.FAILED, error=error, finished_at=timezone.now())


def remove_old_files() -> None:
    """Uploads and downloads go after a while; the jobs and their reports stay."""
    limit = timezone.now() - FILES_KEPT
    needed = set(Job.objects.exclude(finished_at__lt=limit).values_list("key", flat=True))
    for folder in (Path(settings.KONVOLUT_HOME) / "jobs").glob("*"):
        if folder.name not in needed and folder.stat().st_mtime < limit.timestamp():
            shutil.rmtree(folder, ignore_errors=True)
