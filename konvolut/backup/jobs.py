"""The backup that an administrator starts in the browser."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.jobs import Run, task
from core.operations.site import require_runs_site
from core.rights import Right
from konvolut.backup.keeping import make_backup


@task("backup", right=Right.ADMINISTER)
def back_up_now(run: Run) -> dict[str, Any]:
    require_runs_site(run.by)
    make_backup("manual")
    return {"message": str(_("The backup was made.")), "url": reverse("backups")}
