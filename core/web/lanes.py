"""Sorts requests into lanes. Each lane has threads of its own, so that those who wait in one hold up no other."""

from collections.abc import Callable
from enum import Enum, auto
from typing import Any, TypeVar

from django.http import HttpRequest, HttpResponse
from django.urls import Resolver404, resolve
from django.utils.translation import gettext as _

from core.errors import views as errors
from core.web.middleware import View

AnyView = TypeVar("AnyView", bound=Callable[..., Any])

TURNED_AWAY = "KONVOLUT_TURNED_AWAY"
"""The header that the server adds to a request for which its lane has no room."""
_RETRY_AFTER = 10


class Lane(Enum):
    READING = auto()
    WRITING = auto()
    """Requests that may have to wait for the write lock."""
    LOGIN = auto()
    """Anyone can have a password checked, and that is slow on purpose."""
    PUBLIC = auto()
    UPLOAD = auto()
    """The pieces of large files, which come without a pause for hours."""
    TILES = auto()
    """A visitor's viewer asks for dozens at once."""
    LARGE_PICTURES = auto()
    """For visitors too. Each takes as long as a hundred tiles."""


def in_lane(lane: Lane | Callable[..., Lane], *, unless_token: bool = False) -> Callable[[AnyView], AnyView]:
    """For a view that does not belong where its method would put it. A function gets the arguments of the address."""

    def mark(view: AnyView) -> AnyView:
        vars(view).update(lane=lane, takes_token=unless_token)
        return view

    return mark


def lane_of(method: str, path: str, *, has_token: bool) -> Lane:
    """This runs before the request has a thread, and so must not ask the database."""
    try:
        found = resolve(path)
    except Resolver404:
        return Lane.READING  # a static file, or nothing
    view, by_method = found.func, Lane.READING if method in ("GET", "HEAD") else Lane.WRITING
    if has_token and getattr(view, "takes_token", False):
        return by_method
    marked = getattr(view, "lane", by_method)
    lane = marked if isinstance(marked, Lane) else marked(**found.kwargs)
    return Lane.READING if lane is Lane.LOGIN and by_method is Lane.READING else lane  # showing the form is cheap


def turning_away(get_response: View) -> View:
    def middleware(request: HttpRequest) -> HttpResponse:
        if f"HTTP_{TURNED_AWAY}" not in request.META:
            return get_response(request)
        response = errors.unavailable(request, _("Konvolut is too busy to take this request. Try again in a moment."))
        response["Retry-After"] = str(_RETRY_AFTER)
        return response

    return middleware
