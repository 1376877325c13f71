"""The purge that an administrator starts in the browser."""

from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils.translation import gettext as _

from core.accounts.rights import Right
from core.jobs import JobResult, Run, task
from core.operations.purge_files import Purged, purge_files


@task(
    "purge_files",
    right=Right.ADMINISTER,
    can_be_cancelled=False,
    is_short=lambda job: len(job.arguments["files"]) < 500,
)
def purge(run: Run, files: list[int]) -> JobResult:
    purged = purge_files(files, by=run.by, progress=run.progress)
    return {"message": outcome(purged, len(files)), "url": reverse("core:unused_files")}


def outcome(purged: Purged, asked: int) -> str:
    told = _("Files deleted for good: %(count)s (%(size)s).") % {
        "count": purged.files,
        "size": filesizeformat(purged.size),
    }
    spared = _("Left out, since they are in use again or already gone: %(count)s.") % {"count": asked - purged.files}
    return f"{told} {spared}" if asked > purged.files else told
