"""Hands what a request has put off to a job, so that the person who saved need not wait for it."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from core.db import backlog, projections
from core.history.jobs import catch_up
from core.jobs import start_job
from core.models import User
from core.web.http import toast
from core.web.middleware import View


def catching_up_later(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        with backlog.watching() as watch:
            response = get_response(request)
        if watch.has_grown and backlog.size():
            with projections.outlasting_faults():
                _catch_up(request)
        return response

    return middleware


def _catch_up(request: HttpRequest) -> None:
    if not request.META.get("konvolut.private") or not isinstance(request.user, User):
        projections.catch_up()  # a program may search next, and expects to find what it has written
        return
    job = start_job(catch_up, title=_("Bringing titles and the search up to date"), by=request.user)
    text = _("This concerns many units. It is in force already; titles and the search will follow shortly.")
    toast(request, text, (_("Show the progress"), job.get_absolute_url()), messages.WARNING)
