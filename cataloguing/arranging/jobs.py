"""Deleting or renumbering many units as a job."""

from collections.abc import Sequence
from typing import Any

from django.urls import reverse
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from cataloguing.models import Unit
from cataloguing.operations.delete_units import delete_units
from cataloguing.operations.renumber_units import renumber_units
from cataloguing.store.units import load_units, reloaded
from core.accounts.rights import Right
from core.history.notices import with_review_note
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units

Selection = list[tuple[int, str]]
"""Each unit's key, and its title for the message if it has gone by the time that the job runs."""


def deleted_message(first: Unit, count: int) -> str:
    text = _("“%(name)s” is in the trash.") if count == 1 else _("%(count)s units are in the trash.")
    return text % {"name": first, "count": number_format(count, force_grouping=True)}


def renumbered_message(count: int) -> str:
    text = ngettext("%(count)s shelfmark has been changed.", "%(count)s shelfmarks have been changed.", count)
    return text % {"count": number_format(count, force_grouping=True)}


def as_selection(units: Sequence[Unit]) -> Selection:
    return [(unit.pk, str(unit)) for unit in units]


def _selected(selection: Selection) -> list[Unit]:
    current = load_units(pk for pk, _title in selection)
    return [current.get(pk) or reloaded(Unit(pk=pk, title=title)) for pk, title in selection]


@task("renumber_units", right=Right.DESCRIBE, is_short=has_few_units, is_one_write=True)
def renumber(run: Run, selection: Selection, choices: dict[str, Any], units: int) -> JobResult:
    run.progress(0, units)
    selected = _selected(selection)
    count = renumber_units(selected, by=run.by, progress=run.progress, **choices)
    message = with_review_note(renumbered_message(count))
    return {"message": message, "url": selected[0].get_absolute_url(), "change_set": run.written}


@task("delete_units", right=Right.DELETE, is_short=has_few_units, is_one_write=True)
def delete(run: Run, tops: Selection, units: int) -> JobResult:
    run.progress(0, units)
    going = _selected(tops)
    count = delete_units(going, by=run.by, progress=run.progress)
    above = going[0].parent
    url = above.get_absolute_url() if above else reverse("cataloguing:collections")
    return {"message": deleted_message(going[0], count), "url": url, "change_set": run.written}
