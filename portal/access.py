"""Decorators for public views, which obey the switch for the whole public side."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponseBase
from django.views.decorators.http import require_safe

from core.models import Site

View = Callable[..., HttpResponseBase]


def public_view(view: View, *, always_for_staff: bool = False) -> View:
    """Open to visitors, unless an administrator has switched the public side off."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if Site.objects.filter(is_public=False).exists() and not (always_for_staff and request.user.is_authenticated):
            raise Http404
        response = view(request, *args, **kwargs)
        response.setdefault("Cache-Control", "no-cache")  # no proxy may go on showing what was withdrawn
        return response

    return login_not_required(guarded)


def catalogue_page(view: View) -> View:
    """Staff can look at it before the public side is switched on. They see no more than a visitor will."""
    return public_view(require_safe(view), always_for_staff=True)
