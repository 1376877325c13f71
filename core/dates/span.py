"""The normal form of a date: two ends in ISO 8601, each as precise as the source."""

import re
from calendar import isleap
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache

from django.utils.translation import gettext as _

from core.errors import Refused

OPEN_START = 0
OPEN_END = 99999999

_DAYS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_END = re.compile(r"(\d{4})(?:-?(\d\d)(?:-?(\d\d)(?:[T ]\d\d:\d\d[\d:.,+Z-]*)?)?)?", re.ASCII)
_HYPHENATED = re.compile(r"(\d{4}(?:-\d\d){0,2}|\d{8}) ?[-–] ?(\d{4}(?:-\d\d){0,2}|\d{8})", re.ASCII)
_LONGEST_NORMAL = 80


class ImpossibleDate(Refused):
    """No such day or month, or an end before the start."""


@dataclass(frozen=True, slots=True)
class Span:
    """Each end is `YYYY`, `YYYY-MM`, `YYYY-MM-DD`, or empty if it is open."""

    start: str
    end: str

    @property
    def normal(self) -> str:
        return self.start if self.start == self.end else f"{self.start or '..'}/{self.end or '..'}"

    @property
    def first_day(self) -> int:
        return int((self.start.replace("-", "") + "0101")[:8]) if self.start else OPEN_START

    @property
    def last_day(self) -> int:
        if not self.end:
            return OPEN_END
        digits = int(self.end.replace("-", ""))
        if len(self.end) == 7:
            return digits * 100 + days_in(*divmod(digits, 100))
        return digits * 10000 + 1231 if len(self.end) == 4 else digits

    @property
    def is_closed(self) -> bool:
        return bool(self.start and self.end)

    def display(self) -> str:
        """As it is typed in German. This becomes the text of a statement, so it does not follow the interface."""
        start, end = _german(self.start), _german(self.end)
        if start == end:
            return start
        if self.is_closed:
            return f"{start}–{end}"
        return f"ab {start}" if start else f"bis {end}"


def _german(end: str) -> str:
    return ".".join(reversed(end.split("-")))


def days_in(year: int, month: int) -> int:
    return 29 if month == 2 and isleap(year) else _DAYS[month - 1]


def iso(year: int, month: int | None = None, day: int | None = None) -> str:
    """One end of a span, checked against the Gregorian calendar."""
    if month is None:
        return f"{year:04}"
    if not 1 <= month <= 12:
        raise ImpossibleDate(_("There is no month %(month)s. Check the order: day, month, year.") % {"month": month})
    if day is None:
        return f"{year:04}-{month:02}"
    if not 1 <= day <= days_in(year, month):
        raise ImpossibleDate(
            _(
                "There is no %(date)s: that month has %(days)s days. Correct the date. "
                "If the document is dated so, give month and year and quote it in square brackets."
            )
            % {"date": f"{day:02}.{month:02}.{year:04}", "days": days_in(year, month)}
        )
    return f"{year:04}-{month:02}-{day:02}"


def ordered(start: str, end: str) -> Span:
    span = Span(start, end)
    if start != end and span.first_day > span.last_day:
        raise ImpossibleDate(
            _("The range ends (%(end)s) before it starts (%(start)s). Check both dates.")
            % {"start": _german(start), "end": _german(end)}
        )
    return span


@lru_cache(maxsize=8192)
def parse_normal(value: str) -> Span:
    """Reads ISO 8601 as we store it and as EAD files have it."""
    ends = [end.strip() for end in value.split("/")]
    if len(value) > _LONGEST_NORMAL or len(ends) > 2:
        raise _malformed(value)
    if len(ends) == 1 and (hyphenated := _HYPHENATED.fullmatch(ends[0])):
        ends = list(hyphenated.groups())
    start = _read_end(ends[0], value)
    end = _read_end(ends[1], value) if len(ends) == 2 else start
    if not (start or end):
        raise _malformed(value)
    return ordered(start, end)


def normal_span(value: str) -> Span | None:
    with suppress(ImpossibleDate):
        return parse_normal(value) if value else None
    return None


def _read_end(end: str, value: str) -> str:
    if end in ("", ".."):
        return ""
    if not (match := _END.fullmatch(end)):
        raise _malformed(value)
    year, month, day = (int(digits or 0) for digits in match.groups())
    # Databases fill what they do not know with zeros, and an open end with nines.
    return "" if year in (0, 9999) else iso(year, month or None, day or None)


def _malformed(value: str) -> ImpossibleDate:
    return ImpossibleDate(
        _("“%(value)s” is not a date in ISO 8601. Write it like 1921-04-03, 1921-04 or 1920/1925.")
        % {"value": "".join(filter(str.isprintable, value[:_LONGEST_NORMAL]))}
    )


def attested(spans: Iterable[Span]) -> Span | None:
    """The period of many papers, from the earliest date that any of them names to the latest.

    One letter of “before 1857” does not leave the start of a whole collection open.
    """
    spans = list(spans)
    if not any(span.is_closed for span in spans):
        return overall(spans)
    return overall(Span(span.start or span.end, span.end or span.start) for span in spans)


def overall(spans: Iterable[Span]) -> Span | None:
    """The shortest span that covers them all. An end stays open unless both would, which states nothing."""
    spans = list(spans)
    if len(spans) < 2:
        return spans[0] if spans else None
    start = min(spans, key=lambda span: (span.first_day, len(span.start))).start
    end = max(spans, key=lambda span: (span.last_day, -len(span.end))).end
    if start or end:
        return Span(start, end)
    return overall(Span(known, known) for span in spans for known in (span.start, span.end) if known)
