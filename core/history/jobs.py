"""Undoing and restoring as jobs, where many units are concerned, and catching up after such a write."""

from django.urls import reverse
from django.utils.translation import gettext as _

from core.accounts.rights import By
from core.db import projections
from core.db.turns import is_many
from core.history import undo
from core.history.kinds import kind_named
from core.history.notices import with_cautions
from core.history.reading import changes_of_units, may_undo
from core.history.trash import restore
from core.jobs import JobResult, Progress, Run, no_progress, start_job, task
from core.jobs.tasks import has_few_units
from core.models import Change, ChangeSet, Job


@task("reverse_change_set", is_short=has_few_units, is_one_write=True)
def reverse_change_set(run: Run, change_set: int, is_redo: bool, units: int) -> JobResult:
    run.progress(0, units)
    operation = undo.redo if is_redo else undo.undo
    done = operation(ChangeSet.objects.get(pk=change_set), by=run.by, progress=run.progress)
    return {
        "message": with_cautions(what_was_reversed(done)),
        "change_set": done.pk,
        "url": reverse("core:change_set", args=[done.pk]),
    }


def start_if_long(change_set: ChangeSet, by: By, *, is_redo: bool = False) -> Job | None:
    """None too where the operation would refuse at once."""
    units = changes_of_units(change_set).count()
    if not is_many(units) or change_set.is_undone != is_redo or not may_undo(by, change_set):
        return None
    verb = _("Undo") if change_set.is_reversal == is_redo else _("Redo")
    title = f"{verb}: {_what(change_set)}"
    return start_job(reverse_change_set, title=title, by=by, change_set=change_set.pk, is_redo=is_redo, units=units)


def what_was_reversed(done: ChangeSet) -> str:
    text = _("Undone: %(what)s") if done.is_reversal else _("Redone: %(what)s")
    return text % {"what": _what(done)}


def _what(change_set: ChangeSet) -> str:
    return ", ".join(filter(None, [_(change_set.action), change_set.subject]))


@task("restore_deletion", is_short=has_few_units, is_one_write=True)
def restore_deletion(run: Run, deletion: int, at_the_top: bool, units: int) -> JobResult:
    run.progress(0, units)
    change = Change.objects.get(pk=deletion)
    message = bring_back(change, run.by, at_the_top=at_the_top, progress=run.progress)
    return {
        "message": with_cautions(message),
        "url": kind_named(change.kind).url(change.object_id),
        "change_set": run.written,
    }


def bring_back(deletion: Change, by: By, *, at_the_top: bool, progress: Progress = no_progress) -> str:
    """Gives the message for the user. `at_the_top` counts only if the former place is gone."""
    kind = kind_named(deletion.kind)
    place = kind.former_places(by, [deletion]).get(deletion.pk)
    if at_the_top and place and place.has_substitute:
        kind.restore_to_substitute(deletion, by, progress)
        message = _("“%(title)s” is back, as internal: what it lay in may have hidden it.")
    else:
        restore(deletion, by=by, progress=progress)
        message = _("“%(title)s” is back.")
    return message % {"title": deletion.label}


@task("catch_up", is_short=lambda _job: True, can_be_cancelled=False)
def catch_up(run: Run) -> JobResult:
    projections.catch_up(run.progress)
    return {"message": _("Titles, the search and what other portals fetch are up to date.")}
