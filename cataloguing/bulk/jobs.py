"""The bulk change of many units as a job."""

from django.http import QueryDict

from cataloguing.bulk.forms import UnitsBulkForm
from core.accounts.rights import Right
from core.errors import Refused
from core.history.notices import with_review_note
from core.jobs import JobResult, Run, task
from core.jobs.tasks import has_few_units
from core.models import Job


def _goes_ahead(job: Job) -> bool:
    """A withdrawal does not wait behind other work, however large it is."""
    return has_few_units(job) or job.arguments["sent"].get("action") == ["withdraw"]


@task("change_units", right=Right.DESCRIBE, is_short=_goes_ahead, is_one_write=True)
def change(run: Run, sent: dict[str, list[str]], pks: list[int], back: str, units: int) -> JobResult:
    """`sent` is the form as it was posted, with the signature of its preview."""
    run.progress(0, units)
    posted = QueryDict(mutable=True)
    for name, values in sent.items():
        posted.setlist(name, values)
    form = UnitsBulkForm(posted, pks, run.by)
    if not form.is_valid():
        raise Refused("\n".join(str(error) for errors in form.errors.values() for error in errors))
    count = form.bulk_change().carry_out(str(posted["apply"]), run.progress)
    return {"message": with_review_note(form.changed_message(count)), "url": back, "change_set": run.written}
