"""Taking a withdrawn name out of many texts as a job."""

from collections.abc import Collection

from django.db.models import QuerySet
from django.utils.formats import number_format
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from authority.models import Record
from cataloguing.mentions.search import withdrawn_for
from cataloguing.operations.remove_mentions import hide_mentions, reword_mentions
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.jobs import JobResult, Progress, Run, no_progress, task


@task("remove_mentions", right=Right.ADD_NAMES, is_short=lambda _job: True, is_one_write=True)
def remove(run: Run, records: list[int], keys: list[str], wording: str | None, back: str) -> JobResult:
    run.progress(0, len(keys))
    withdrawn = withdrawn_for(run.by).filter(pk__in=among(records))
    outcome = hide_or_reword(withdrawn, set(keys), wording, run.by, run.progress)
    return {"message": "\n".join(filter(None, outcome)), "url": back, "change_set": run.written}


def hide_or_reword(
    records: QuerySet[Record], keys: Collection[str], wording: str | None, by: By, progress: Progress = no_progress
) -> tuple[str, str]:
    """Without a wording the texts are hidden. Gives the messages on what was done and on what was left, if anything."""
    if wording is None:
        count = hide_mentions(records, keys, by=by, progress=progress)
        done = ngettext("%(count)s text is now internal.", "%(count)s texts are now internal.", count)
    else:
        count = reword_mentions(records, keys, wording, by=by, progress=progress)
        done = ngettext("%(count)s text has been reworded.", "%(count)s texts have been reworded.", count)
    left = _("Some ticked texts were left: they have changed meanwhile, or do not allow this.")
    done %= {"count": number_format(count, force_grouping=True)}
    return done if count else "", left if count < len(keys) else ""
