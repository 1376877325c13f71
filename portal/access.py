"""Decorators for public views, which obey the switch for the whole public side and get a limited time."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_safe

from core.db.prepared import Prepared
from core.db.time_limit import OutOfTime, time_limit
from core.errors.views import NOTHING_HERE, unavailable
from core.models import Site
from core.web.lanes import Lane, in_lane

View = Callable[..., HttpResponseBase]
_switched_off = Prepared(lambda: Site.objects.filter(is_public=False).values_list("pk"))
_PREFLIGHT = {"Access-Control-Allow-Methods": "GET, HEAD, OPTIONS", "Access-Control-Allow-Headers": "*"}


def public_view(view: View, *, always_for_staff: bool = False) -> View:
    """Open to visitors, unless an administrator has switched the public side off."""
    limited = within_budget(view)

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if _switched_off() and not (always_for_staff and request.user.is_authenticated):
            raise Http404
        response = limited(request, *args, **kwargs)
        response.setdefault("Cache-Control", "no-cache")  # no proxy may go on showing what was withdrawn
        return response

    return in_lane(Lane.PUBLIC)(login_not_required(guarded))


def catalogue_page(view: View) -> View:
    """Staff can look at it before the public side is switched on. They see no more than a visitor will."""
    return public_view(require_safe(view), always_for_staff=True)


def for_other_sites(view: View) -> View:
    """Like a `catalogue_page`, for what viewers on other sites fetch. Their scripts may read a refusal too.

    Browsers send no cookie with such a request, so those sites get what any visitor gets.
    """

    @require_http_methods(["GET", "HEAD", "OPTIONS"])
    def answering(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        return HttpResponse(headers=_PREFLIGHT) if request.method == "OPTIONS" else view(request, **arguments)

    guarded = public_view(wraps(view)(answering), always_for_staff=True)

    @wraps(guarded)
    def shared(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            response = guarded(request, **arguments)
        except Http404:
            response = HttpResponse(str(NOTHING_HERE), "text/plain; charset=utf-8", 404)
            response["Cache-Control"] = "no-cache"
        response["Access-Control-Allow-Origin"] = "*"
        return response

    return shared


def within_budget(view: View) -> View:
    """One limit for all that a visitor's request does, since no rule on its parts foresees every costly one."""

    @wraps(view)
    def limited(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not settings.KONVOLUT_PUBLIC_SECONDS:
            return view(request, *args, **kwargs)
        try:
            with time_limit(settings.KONVOLUT_PUBLIC_SECONDS):
                return view(request, *args, **kwargs)
        except OutOfTime:
            return unavailable(request, over_budget())

    return limited


def over_budget() -> str:
    message = _("This request was stopped after %(seconds)s seconds. Ask for less at a time, or try again later.")
    return message % {"seconds": settings.KONVOLUT_PUBLIC_SECONDS}
