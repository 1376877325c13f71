"""The job that reads a long document."""

from django.utils.translation import gettext as _

from core.accounts.rights import Right
from core.jobs import JobResult, Run, task
from exports.imports.documents.beginning import Wishes, begin


@task("import.read_document", right=Right.IMPORT_EXPORT)
def read(run: Run, wishes: Wishes) -> JobResult:
    run.progress(text=_("Reading the document"))
    url = begin(run.upload.read_bytes(), run.upload.name, wishes, by=run.by)
    return {"message": _("The document has been read. Now check the proposal; nothing is imported yet."), "url": url}
