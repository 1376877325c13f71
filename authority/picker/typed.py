"""A name as it is typed into the picker."""

import re
from collections.abc import Collection
from contextlib import suppress
from typing import NamedTuple

from authority.kinds import RecordKind
from core.dates import ImpossibleDate, parse_date
from core.folding import clean_line

LONGEST_NAME = 1000
_BRACKETED_DATES = re.compile(r"(.+?) ?\(([^()]*\d[^()]*)\)")
_DATE_MARKS = re.compile(r"(?:\d|[-–—./*†+?,\[\] ]|um|ca|ab|bis|vor|nach|seit|geb|gest|Jh)+", re.IGNORECASE)
_BORN_DIED = re.compile(r"(?:(?:\*|geb\.?) ?(?P<born>[\d.]+))?[-–, ]*(?:(?:[†+]|gest\.?) ?(?P<died>[\d.]+))?")


class TypedName(NamedTuple):
    name: str
    dates: str


def split_dates(text: str) -> TypedName:
    """`Kubin, Alfred (1877-1959)`. A qualifier such as `(Wien, 1921)` stays in the name."""
    text = clean_line(text)
    if len(text) <= LONGEST_NAME and (match := _BRACKETED_DATES.fullmatch(text)) and _DATE_MARKS.fullmatch(match[2]):
        dates = _as_range(match[2])
        # An impossible date is split off too, to be refused with its reason.
        with suppress(ImpossibleDate):
            if not parse_date(dates).span:
                return TypedName(text, "")
        return TypedName(match[1], dates)
    return TypedName(text, "")


def looks_whole(text: str, kinds: Collection[str]) -> bool:
    """Like a name rather than the first letters of one. Only then does Enter alone make a new record."""
    return len(text) > 3 and not text[0].islower() and (RecordKind.PERSON not in kinds or " " in text)


def _as_range(dates: str) -> str:
    """`*1950` is a life that began then, not that one year."""
    match = _BORN_DIED.fullmatch(dates)
    return f"{match['born'] or ''}-{match['died'] or ''}" if match else dates
