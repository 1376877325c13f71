"""Putting many units into a box as a job."""

from django.utils.formats import number_format
from django.utils.translation import ngettext

from cataloguing.operations.assign_box import assign_box
from cataloguing.stacks.box_names import BoxName
from core.accounts.rights import Right
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units


def assigned_message(count: int, name: BoxName) -> str:
    text = ngettext("%(count)s unit has been put into %(box)s.", "%(count)s units have been put into %(box)s.", count)
    return text % {"count": number_format(count, force_grouping=True), "box": name}


@task("assign_box", right=Right.DESCRIBE, is_short=has_few_units, is_one_write=True)
def assign(run: Run, pks: list[int], name: list[str], numbered_in: int | None, back: str, units: int) -> JobResult:
    run.progress(0, units)
    assign_box(pks, BoxName(*name), by=run.by, numbered_in=numbered_in, progress=run.progress)
    return {"message": assigned_message(units, BoxName(*name)), "url": back, "change_set": run.written}
