"""Reads the days of one's own work, as they are typed into a filter. Unlike those of papers, they are recent."""

import datetime
import re

from django.utils.translation import gettext as _

from core.dates.reading import parse_date
from core.dates.span import ImpossibleDate
from core.errors import Refused
from core.text.shortening import shortened

_DAYS_AGO = {"heute": 0, "today": 0, "gestern": 1, "yesterday": 1, "vorgestern": 2}
_SHORT = re.compile(r"(\d\d?)\. ?(\d\d?)(?:\. ?(\d\d)?)?", re.ASCII)
_FIRST_YEAR, _LAST_YEAR = 1900, 2999


def read_days(text: str, today: datetime.date) -> tuple[datetime.date, datetime.date]:
    """The first and the last day of `3.4.2026`, `3.4.26`, `3.4.`, `April 2026`, `2026` or `gestern`."""
    typed, quoted = text.strip(), {"text": shortened(text, 40)}
    if typed.lower() in _DAYS_AGO:
        day = today - datetime.timedelta(days=_DAYS_AGO[typed.lower()])
        return day, day
    try:
        reading = parse_date(_with_full_year(typed, today))
    except ImpossibleDate as error:
        message = _("“%(text)s” is not in the calendar. Check the day, the month and their order.")
        raise Refused(message % quoted) from error
    span = reading.span
    if not span or not span.is_closed or reading.is_doubtful or reading.approximate:
        raise Refused(_("“%(text)s” was not understood. Write it like 3.4.2026, April 2026 or yesterday.") % quoted)
    if span.first_day // 10000 < _FIRST_YEAR or span.last_day // 10000 > _LAST_YEAR:
        raise Refused(_("“%(text)s” cannot be a day on which someone worked here. Check the year.") % quoted)
    return _day(span.first_day), _day(span.last_day)


def _with_full_year(text: str, today: datetime.date) -> str:
    """Without a year, it is the last time that the day came round."""
    if not (short := _SHORT.fullmatch(text)):
        return text
    day, month = int(short[1]), int(short[2])
    year = 2000 + int(short[3]) if short[3] else today.year - ((month, day) > (today.month, today.day))
    return f"{day}.{month}.{year}"


def _day(number: int) -> datetime.date:
    return datetime.date(number // 10000, number // 100 % 100, number % 100)
