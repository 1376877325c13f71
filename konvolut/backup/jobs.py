"""The backup that an administrator starts in the browser."""

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import Right, require_runs_site
from core.jobs import JobResult, Run, task
from konvolut.backup.rotation import last_failure, make_backup


@task("backup", right=Right.ADMINISTER)
def back_up_now(run: Run) -> JobResult:
    require_runs_site(run.by)
    make_backup("manual")
    return {"message": last_failure() or str(_("The backup was made.")), "url": reverse("backups")}
