"""The job that searches for duplicates."""

from django.urls import reverse
from django.utils.translation import ngettext

from authority.duplicates.search import search_duplicates
from core.accounts.rights import Right
from core.jobs import JobResult, Run, task


def found_in_words(count: int) -> str:
    message = ngettext("%(count)s possible duplicate found.", "%(count)s possible duplicates found.", count)
    return message % {"count": count}


@task("duplicates", right=Right.MANAGE_RECORDS)
def search_in_background(run: Run) -> JobResult:
    count = search_duplicates(run.progress, by=run.by)
    return {"message": found_in_words(count), "url": reverse("authority:duplicates")}
