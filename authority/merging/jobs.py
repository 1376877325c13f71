"""Merging and deleting records as jobs, where many units link to them."""

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from authority.models import Record
from authority.operations.confirm_merges import UnseenChange, hand_over_as_shown, merge_as_shown
from authority.operations.delete_records import delete_records
from authority.sharing.access import as_read_by
from authority.store.records import all_reloaded_for
from core.accounts.rights import Right
from core.errors import Refused
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units


def versions_of(survivor: Record, duplicate: Record) -> str:
    return f"{survivor.version}-{duplicate.version}"


def changed_since_seen() -> Refused:
    return Refused(_("Someone has changed one of the records in the meantime. Compare them again."))


def merged_message(duplicate: Record, survivor: Record) -> str:
    return _("“%(name)s” has been merged into “%(other)s”.") % {"name": duplicate, "other": survivor}


def deleted_message(count: int) -> str:
    text = ngettext("%(count)s record is in the trash.", "%(count)s records are in the trash.", count)
    return text % {"count": count}


@task("merge_records", right=Right.MANAGE_RECORDS, is_short=has_few_units, is_one_write=True)
def merge(run: Run, records: list[int], choices: dict[str, str], seen: str, shown: str, units: int) -> JobResult:
    run.progress(0, units)
    survivor, duplicate = _records(run, records)
    if versions_of(survivor, duplicate) != seen:
        raise changed_since_seen()
    try:
        kept = merge_as_shown(duplicate, into=survivor, by=run.by, choices=choices, shown=shown, progress=run.progress)
    except UnseenChange as unseen:
        raise _start_again(unseen) from unseen
    return {"message": merged_message(duplicate, kept), "url": kept.get_absolute_url(), "change_set": run.written}


@task("delete_records", right=Right.MANAGE_RECORDS, is_short=has_few_units, is_one_write=True)
def delete(run: Run, records: list[int], heir: int | None, shown: str, units: int) -> JobResult:
    """Without an heir, the links are removed."""
    run.progress(0, units)
    going, url = _records(run, records), reverse("authority:records")
    if heir:
        (successor,) = _records(run, [heir])
        url = successor.get_absolute_url()
        try:
            hand_over_as_shown(going, heir=successor, by=run.by, shown=shown, progress=run.progress)
        except UnseenChange as unseen:
            raise _start_again(unseen) from unseen
    else:
        delete_records(going, by=run.by, unlink=True, progress=run.progress)
    return {"message": deleted_message(len(going)), "url": url, "change_set": run.written}


def _records(run: Run, pks: list[int]) -> list[Record]:
    return [as_read_by(run.by, record) for record in all_reloaded_for(run.by, [Record(pk=pk) for pk in pks])]


def _start_again(unseen: UnseenChange) -> Refused:
    heading = _("Nothing was done, since it would change what is public in another way than was shown. Start again.")
    return Refused("\n".join([heading, *unseen.change.lines]))
