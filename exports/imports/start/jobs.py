"""The job that keeps an uploaded list while its user says where it is to go."""

from django.urls import reverse
from django.utils.translation import gettext as _

from core.accounts.rights import Right
from core.jobs import JobResult, Run, task


@task("keep_upload", right=Right.IMPORT_EXPORT)
def keep_upload(run: Run, content: str) -> JobResult:
    """`content` is for the page that asks."""
    message = _("The file has arrived. Nothing is imported before you have confirmed a preview.")
    return {"message": message, "url": reverse("exports:import_destination", args=[run.job.pk])}
