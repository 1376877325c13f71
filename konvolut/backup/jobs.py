"""The backup that an administrator starts in the browser."""

from django.utils.translation import gettext_lazy as _

from core.accounts.rights import Right, require_runs_site
from core.jobs import Run, task
from konvolut.backup.rotation import last_failure, make_backup


@task("backup", template="konvolut/_backup_made.html", right=Right.ADMINISTER)
def back_up_now(run: Run) -> dict[str, str]:
    require_runs_site(run.by)
    path = make_backup("manual")
    return {"message": last_failure() or str(_("The backup was made.")), "name": path.name}
