"""The switch for the whole public side."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponseBase

from core.models import Site

View = Callable[..., HttpResponseBase]


def public_view(view: View) -> View:
    """Open to visitors, unless an administrator has switched the public side off."""

    @wraps(view)
    def guarded(request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if Site.objects.filter(is_public=False).exists():
            raise Http404
        return view(request, *args, **kwargs)

    return login_not_required(guarded)
