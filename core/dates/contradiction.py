"""Checks whether a normal form that someone typed contradicts the date's text."""

import re
from contextlib import suppress

from core.dates.reading import parse_date
from core.dates.span import ImpossibleDate, Span

_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


def contradicts(normal: Span, text: str) -> bool:
    """“vor 1900” may be given a start, but no later end. A text that cannot be read is judged by the years in it."""
    with suppress(ImpossibleDate):
        if said := parse_date(text).span:
            if said.is_closed:
                return not _overlap(normal, said)
            is_too_early = bool(said.start) and normal.start[:4] < said.start[:4]
            is_too_late = bool(said.end) and (normal.end[:4] or "9999") > f"{int(said.end[:4]) + 1:04}"
            return is_too_early or is_too_late or not _overlap(normal, said)
    years = _YEAR.findall(text)
    return bool(years) and not _overlap(normal, Span(min(years), max(years)))


def _overlap(one: Span, other: Span) -> bool:
    return one.first_day <= other.last_day and other.first_day <= one.last_day
