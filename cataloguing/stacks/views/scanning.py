"""Moving by two scans. A phone's camera opens each label in a new tab, so a cookie tells it of the one before."""

from typing import Literal, TypeAlias

from django.http import HttpRequest, HttpResponse

from cataloguing.models.stacks import Box
from cataloguing.stacks.places import Places
from core.web.http import whole_number

Scanned: TypeAlias = Literal["box", "place"]
_KEPT_SECONDS = 30 * 60


def note_opened(request: HttpRequest, response: HttpResponse, what: Scanned, pk: int) -> HttpResponse:
    response.set_cookie(
        f"last_{what}", str(pk), _KEPT_SECONDS, secure=request.is_secure(), httponly=True, samesite="Lax"
    )
    return response


def last_opened(request: HttpRequest, what: Scanned) -> int:
    return whole_number(request.COOKIES.get(f"last_{what}"))


def could_go_to(box: Box, place: int, places: Places) -> bool:
    """Not to where it is, nor to the room around that, which one opens on the way to the box."""
    return place in places.by_pk and all(around.pk != place for around in places.line(box.place_id))
