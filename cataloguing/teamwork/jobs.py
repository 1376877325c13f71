"""Setting the state of work of many units as a job."""

from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.operations.set_work_state import set_work_state
from core.accounts.rights import Right
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units


def marked_message(count: int) -> str:
    if not count:
        return _("No state of work had to be changed.")
    text = ngettext(
        "The state of work of %(count)s unit has been changed.",
        "The state of work of %(count)s units has been changed.",
        count,
    )
    return text % {"count": number_format(count, force_grouping=True)}


@task("set_work_state", right=Right.DESCRIBE, is_short=has_few_units, is_one_write=True)
def mark(run: Run, pks: list[int], stage: str, spare_done: bool, back: str, units: int) -> JobResult:
    run.progress(0, units)
    count = set_work_state(pks, stage, by=run.by, spare_done=spare_done, progress=run.progress)
    return {"message": marked_message(count), "url": back, "change_set": run.written}
