"""Putting many units into a box as a job."""

from collections.abc import Mapping

from django.utils.formats import number_format
from django.utils.translation import ngettext

from cataloguing.models.stacks import Box
from cataloguing.operations.assign_box import assign_box
from cataloguing.stacks.box_names import BoxName
from cataloguing.stacks.numbering import listed_names
from core.accounts.rights import Right
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units


def assigned_message(count: int, name: BoxName, left: Mapping[int, list[Box]]) -> str:
    text = ngettext("%(count)s unit has been put into %(box)s.", "%(count)s units have been put into %(box)s.", count)
    text %= {"count": number_format(count, force_grouping=True), "box": name}
    if not left:
        return text
    before = ngettext("%(count)s of them lay in %(boxes)s.", "%(count)s of them lay in %(boxes)s.", len(left))
    boxes = listed_names(box for boxes in left.values() for box in boxes)
    return f"{text} {before % {'count': number_format(len(left), force_grouping=True), 'boxes': boxes}}"


@task("assign_box", right=Right.DESCRIBE, is_short=has_few_units, is_one_write=True)
def assign(run: Run, pks: list[int], name: list[str], numbered_in: int | None, back: str, units: int) -> JobResult:
    run.progress(0, units)
    left = assign_box(pks, BoxName(*name), by=run.by, numbered_in=numbered_in, progress=run.progress)
    return {"message": assigned_message(units, BoxName(*name), left), "url": back, "change_set": run.written}
