"""Starting, finding and cancelling jobs."""

import shutil
from collections.abc import Sequence
from pathlib import Path
from typing import Any, TypeAlias

import orjson
from django.conf import settings
from django.core.files import File
from django.db.models import Q, QuerySet
from django.utils import timezone
from django.utils.translation import get_language

from core.accounts.rights import By, Right, account_of, institutions_for, may, memberships_with, require
from core.fields import dump
from core.jobs.tasks import Task, cancel_file, task_of
from core.models import Job
from core.web.http import safe_file_name

Upload: TypeAlias = "File[Any] | Path"


def start_job(
    task: Task,
    /,
    *,
    title: str,
    by: By,
    institution_id: int | None = None,
    upload: "Upload | Sequence[Upload] | None" = None,
    **arguments: Any,
) -> Job:
    """A path as `upload` is copied, so a second job can take the upload of a first."""
    require(by, task.right, institution_id)
    job = Job(name=task.name, title=str(title)[:300], institution_id=institution_id)
    job.user = account_of(by)
    job.right, job.language, job.arguments = task.right, get_language() or settings.LANGUAGE_CODE, arguments
    if task.is_one_write and (twin := _open_twin_of(job)):
        return twin
    job.folder.mkdir(parents=True)
    try:
        for number, file in enumerate([upload] if isinstance(upload, File | Path) else upload or []):
            _save_upload(file, job.folder / "in" / f"{number:04}")
        job.save()
    except BaseException:
        shutil.rmtree(job.folder, ignore_errors=True)
        raise
    return job


def _open_twin_of(job: Job) -> Job | None:
    """A double click asks twice, and the second job would fail on what the first has done."""
    alike = Job.objects.filter(name=job.name, user=job.user, state__in=(Job.State.WAITING, Job.State.RUNNING))
    arguments = orjson.loads(dump(job.arguments))
    return next((one for one in alike if one.arguments == arguments and not cancel_file(one).exists()), None)


def _save_upload(file: Upload, folder: Path) -> None:
    folder.mkdir(parents=True)
    target = folder / safe_file_name(Path(file.name or "").name)
    if isinstance(file, Path):
        shutil.copyfile(file, target)
    else:
        with target.open("wb") as copy:
            copy.writelines(file.chunks(1024**2))


def jobs_for(by: By) -> QuerySet[Job]:
    """One's own jobs, while one has the right that they took, and all jobs of an institution that one administers."""
    if may(by, Right.MANAGE_INSTALLATION):
        return Job.objects.all()
    visible = Q(institution__in=institutions_for(by, Right.ADMINISTER))
    for right in Right:
        if may(by, right):
            visible |= Q(user=by, right=right) & (Q(institution=None) | Q(institution__in=memberships_with(by, right)))
    return Job.objects.filter(visible)


def may_be_cancelled(job: Job) -> bool:
    task = task_of(job)
    return job.is_open and (task is None or task.can_be_cancelled)


def cancel_job(job: Job) -> None:
    """A running job stops at its next report of progress."""
    if not may_be_cancelled(job):
        return
    job.folder.mkdir(parents=True, exist_ok=True)
    cancel_file(job).touch()
    if job.state == Job.State.WAITING:
        Job.objects.filter(pk=job.pk, state=job.state).update(state=Job.State.CANCELLED, finished_at=timezone.now())
