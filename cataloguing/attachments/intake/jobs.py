"""The two jobs of an upload: one checks the files for the preview, and the other attaches them."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse
from django.utils.translation import gettext as _

from cataloguing.attachments.intake.arrivals import look_at, mend_originals, refuse_if_any_is, store
from cataloguing.attachments.intake.plan import Shares
from cataloguing.attachments.intake.uploads import Batch, Uploads
from cataloguing.attachments.intake.wording import attached_message, tree_message
from cataloguing.models import Unit
from cataloguing.operations.add_file_tree import add_file_tree
from cataloguing.operations.attach_files import NamedFile, attach_new_files
from cataloguing.store.units import load_units
from core.accounts.rights import Right, may
from core.errors import Refused
from core.jobs import JobResult, Run, start_job, task
from core.jobs.tasks import Task
from core.models import Job, User

_BYTES_IN_SECONDS, _FILES_IN_SECONDS = 300 * 1024**2, 100


def _is_small(job: Job) -> bool:
    return bool(job.arguments["size"] <= _BYTES_IN_SECONDS and job.arguments["count"] <= _FILES_IN_SECONDS)


@task("check_uploads", right=Right.DESCRIBE, is_short=_is_small)
def check(run: Run, unit: int, batch: str, size: int, count: int) -> JobResult:
    uploaded = _batch_of(run, unit, batch)
    arrivals = uploaded.arrivals()
    look_at(arrivals, thoroughly=True, progress=run.progress)
    mend_originals(arrivals)
    uploaded.note(arrivals)
    url = reverse("cataloguing:preview_files", args=[unit, batch])
    return {"message": _("The files have been checked. Nothing is attached until you confirm the preview."), "url": url}


@task("attach_uploads", right=Right.DESCRIBE, is_short=_is_small, is_one_write=True)
def attach(
    run: Run,
    unit: int,
    batch: str,
    size: int,
    count: int,
    shares: Sequence[tuple[int, Sequence[int]]],
    as_tree: bool,
    is_public: bool,
) -> JobResult:
    """`shares` are the units, each with the numbers of its files. For a tree, all go to `unit`."""
    uploaded = _batch_of(run, unit, batch)
    arrivals = uploaded.arrivals()
    units = load_units({unit, *(pk for pk, _numbers in shares)})
    if unit not in units or any(pk not in units for pk, _numbers in shares):
        raise Refused(_("A unit has been deleted since the preview. Nothing was attached. Open the preview again."))
    wanted = [arrivals[number] for _pk, numbers in shares for number in numbers]
    stored = store([arrival for arrival in wanted if arrival.is_usable], run.progress)
    if any(arrival.refusal for arrival in wanted):
        uploaded.note(arrivals)
        refuse_if_any_is(wanted, _("Nothing was attached. Open the preview again to attach the other files."))
    top = units[unit]
    if as_tree:
        added = add_file_tree(top, wanted, stored, by=run.by, is_public=is_public, progress=run.progress)
        message = tree_message(added)
    else:
        files = {
            units[pk]: [NamedFile(stored[arrivals[n].path], arrivals[n].own_name) for n in ns] for pk, ns in shares
        }
        message = attached_message(attach_new_files(top, files, by=run.by, is_public=is_public))
    uploaded.remove()
    if run.written and not may(run.by, Right.PUBLISH, top.institution_id):
        note = _("The files stay internal until an archivist releases them. Ask one to, perhaps in a comment.")
        message = f"{message} {note}"
    return {"message": message, "url": top.get_absolute_url(), "change_set": run.written}


NAMES = (check.name, attach.name)


def start_check(unit: Unit, batch: Batch, *, by: User) -> Job:
    return _start(check, _("Checking files for “%(title)s”"), unit, batch, by)


def start_attaching(unit: Unit, batch: Batch, shares: Shares, *, as_tree: bool, is_public: bool, by: User) -> Job:
    choices = {"shares": list(shares.items()), "as_tree": as_tree, "is_public": is_public}
    return _start(attach, _("Attaching files to “%(title)s”"), unit, batch, by, **choices)


def open_job_of(user: User, unit: Unit, batch: Batch) -> Job | None:
    jobs = Job.objects.filter(user=user, name__in=NAMES, state__in=(Job.State.WAITING, Job.State.RUNNING))
    wanted = (unit.pk, batch.key)
    return next((job for job in jobs if (job.arguments["unit"], job.arguments["batch"]) == wanted), None)


def _start(kind: Task, title: str, unit: Unit, batch: Batch, by: User, **arguments: Any) -> Job:
    batch.keep_on()
    size, count = sum(file.size for file in batch.files), len(batch.files)
    arguments |= {"unit": unit.pk, "batch": batch.key, "size": size, "count": count}
    return start_job(kind, title=title % {"title": unit}, by=by, institution_id=unit.institution_id, **arguments)


def _batch_of(run: Run, unit: int, key: str) -> Batch:
    if (batch := Uploads(run.job.user_id or 0, unit).batch(key)) is None:
        raise Refused(_("This upload is no longer kept. Drop the files again."))
    return batch
