"""Tells a form how a date that is being typed is understood."""

from typing import NamedTuple

from django.http import HttpRequest, JsonResponse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from core.dates import ImpossibleDate, parse_date
from core.text.folding import clean_line


class DateReading(NamedTuple):
    state: str = ""
    message: str = ""
    normal: str = ""


def date_reading(text: str) -> DateReading:
    if not (text := clean_line(text)):
        return DateReading()
    try:
        reading = parse_date(text)
    except ImpossibleDate as impossible:
        return DateReading("impossible", str(impossible))
    if reading.normal:
        return DateReading("read", reading.normal, reading.normal)
    if reading.undated:
        return DateReading("read", _("undated"))
    return DateReading("unread", _("Not understood as a date. It is kept as typed."))


@require_safe
def read_date(request: HttpRequest) -> JsonResponse:
    return JsonResponse(date_reading(request.GET.get("text", ""))._asdict())
