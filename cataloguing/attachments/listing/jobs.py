"""Carries out what was chosen in the list of files, as a job where the pages are many."""

from collections.abc import Mapping, Sequence
from enum import StrEnum

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.operations import change_files
from core.accounts.rights import By, Right
from core.errors import Refused
from core.jobs import JobResult, Progress, Run, no_progress, task
from core.jobs.tasks import has_few_units
from core.models import Job


class Deed(StrEnum):
    """Jobs store the values."""

    RELEASE = "release"
    WITHDRAW = "withdraw"
    STATE_RIGHTS = "rights"
    CAPTION = "caption"
    DELETE = "delete"


def carry_out(
    deed: Deed, top: Unit, pks: Sequence[int], texts: Mapping[int, str], by: By, progress: Progress = no_progress
) -> str:
    """`texts` are the new rights statements or captions. Gives the message for the user."""
    match deed:
        case Deed.RELEASE:
            change_files.release_files(top, pks, rights=texts, by=by, progress=progress)
            return _("Released. The list says what the public now sees.")
        case Deed.WITHDRAW:
            change_files.withdraw_files(top, pks, by=by, progress=progress)
            return _("Withdrawn from the public.")
        case Deed.STATE_RIGHTS:
            change_files.set_rights(top, texts, by=by, progress=progress)
            return _("The rights statement has been saved.")
        case Deed.CAPTION:
            change_files.set_captions(top, texts, by=by, progress=progress)
            return _("The captions have been saved.")
        case Deed.DELETE:
            change_files.delete_files(top, pks, by=by, progress=progress)
            return _("Put into the trash.")


def _goes_ahead(job: Job) -> bool:
    """A withdrawal does not wait behind other work, however large it is."""
    return has_few_units(job) or job.arguments["deed"] == Deed.WITHDRAW


@task("change_files", right=Right.DESCRIBE, is_short=_goes_ahead, is_one_write=True)
def change(run: Run, deed: str, top: int, pks: list[int], texts: dict[str, str], back: str, units: int) -> JobResult:
    run.progress(0, len(pks))
    if not (unit := Unit.objects.filter(pk=top).first()):
        raise Refused(_("Some of these files have been deleted in the meantime. Nothing was changed."))
    message = carry_out(Deed(deed), unit, pks, {int(pk): text for pk, text in texts.items()}, run.by, run.progress)
    return {"message": message, "url": back, "change_set": run.written}
