"""The page that lists, starts and downloads backups."""

from django.conf import settings
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from core.accounts.rights import require_runs_site
from core.jobs import start_job
from core.web.http import EditorRequest, download
from konvolut.backup.jobs import back_up_now
from konvolut.backup.rotation import folder, is_overdue, kept_backups, last_failure
from konvolut.release import release


def backups(request: EditorRequest) -> HttpResponse:
    require_runs_site(request.user)
    if request.method == "POST":
        return redirect(start_job(back_up_now, title=_("Backup"), by=request.user))
    kept = kept_backups()
    context = {
        "backups": kept,
        "is_overdue": is_overdue(kept),
        "failure": last_failure(),
        "folder": folder(),
        "days": settings.KONVOLUT_BACKUPS_KEPT,
        "release": release(),
    }
    return render(request, "konvolut/backups.html", context)


@require_safe
def backup(request: EditorRequest, name: str) -> HttpResponseBase:
    require_runs_site(request.user)
    for kept in kept_backups():
        if kept.path.name == name:
            return download(kept.path, name)
    raise Http404
