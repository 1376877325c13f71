"""Reads a name that was typed into the picker: its dates, and the kind of record that it suggests."""

import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from authority.description.kinds import RecordKind
from core.dates import ImpossibleDate, parse_date
from core.text.folding import clean_line

LONGEST_NAME = 1000
_BRACKETED_DATES = re.compile(r"(.+?) ?\(([^()]*\d[^()]*)\)")
_DATE_MARKS = re.compile(r"(?:\d|[-–—./*†+?,\[\] ]|um|ca|ab|bis|vor|nach|seit|geb|gest|Jh)+", re.IGNORECASE)
_BORN_DIED = re.compile(r"(?:(?:\*|geb\.?) ?(?P<born>[\d.]+))?[-–, ]*(?:(?:[†+]|gest\.?) ?(?P<died>[\d.]+))?")
_BODY_WORDS = re.compile(
    r"(?:verlag|verein|verband|gesellschaft|handlung|druckerei|stiftung|museum|bibliothek|archiv|institut|akademie"
    r"|universität|schule|ministerium|theater|redaktion)\b|\b(?:gmbh|e\. ?v\.)| & ",
    re.IGNORECASE,
)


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


def proposed_kind(text: str, kinds: Sequence[str]) -> str | None:
    """The kind of record that Enter alone makes. None for what looks like only the first letters of a name."""
    if len(text) <= 3 or text.islower():
        return None
    name = split_dates(text).name
    if RecordKind.BODY in kinds and _BODY_WORDS.search(name):
        return RecordKind.BODY
    if RecordKind.FAMILY in kinds and re.search(r"\bFamilie\b", name):
        return RecordKind.FAMILY
    return kinds[0] if RecordKind.PERSON not in kinds or " " in text else None


def _as_range(dates: str) -> str:
    """`*1950` is a life that began then, not that one year."""
    match = _BORN_DIED.fullmatch(dates)
    return f"{match['born'] or ''}-{match['died'] or ''}" if match else dates
