"""Deleting many units as a job."""

from django.urls import reverse
from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.store.units import reloaded
from core.accounts.rights import Right
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units


def deleted_message(first: Unit, count: int) -> str:
    text = _("“%(name)s” is in the trash.") if count == 1 else _("%(count)s units are in the trash.")
    return text % {"name": first, "count": count}


@task("delete_units", right=Right.DELETE, is_short=has_few_units)
def delete(run: Run, tops: dict[str, str], units: int) -> JobResult:
    """`tops` holds each unit's title by its key, for the message if it is gone."""
    run.progress(0, units)
    going = [reloaded(Unit(pk=int(pk), title=title)) for pk, title in tops.items()]
    count = delete_units(going, by=run.by, progress=run.progress)
    above = going[0].parent
    url = above.get_absolute_url() if above else reverse("cataloguing:collections")
    return {"message": deleted_message(going[0], count), "url": url, "change_set": run.written}
