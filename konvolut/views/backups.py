"""The page that lists, starts and downloads backups."""

from pathlib import Path

from django.conf import settings
from django.http import Http404, HttpResponse, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from core.accounts.rights import require_runs_site
from core.jobs import start_job
from core.web.http import EditorRequest, download, page_of
from konvolut.backup.downloading import not_at_hand, whole_backup
from konvolut.backup.jobs import back_up_now
from konvolut.backup.pool import backup_folder, pool_in
from konvolut.backup.reading import pooled_originals
from konvolut.backup.rotation import is_overdue, kept_backups, last_failure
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
        "folder": backup_folder(),
        "pooled": sum(size for _name, size in pool_in().sizes()),
        "days": settings.KONVOLUT_BACKUPS_KEPT,
        "release": release(),
    }
    return render(request, "konvolut/backups.html", context)


@require_safe
def backup(request: EditorRequest, name: str) -> HttpResponseBase:
    require_runs_site(request.user)
    for kept in kept_backups():
        if kept.path.name == name:
            return _download(request, kept.path)
    raise Http404


def _download(request: EditorRequest, path: Path) -> HttpResponseBase:
    if not (originals := pooled_originals(path)):
        return download(path, path.name)
    lacking = not_at_hand(originals)
    if lacking and "unvollstaendig" not in request.GET:
        context = {"page": page_of(request, lacking), "pool": pool_in().location}
        return render(request, "konvolut/backup_lacks.html", context, status=409)
    headers = {"Content-Disposition": f'attachment; filename="{path.name}"'}
    return StreamingHttpResponse(whole_backup(path, without=lacking), "application/zip", headers=headers)
