"""What a person's dates of existence say about their life, and what they only seem to say."""

import re

from authority.identities import identity_of
from authority.models.record import years_of
from core.dates import OPEN_END, Span, overall
from core.elements.declaration import INTERNAL, Description, Statement
from core.elements.parts import spans_of

_YEAR = 10_000
_ACTIVE = re.compile(r"wirk|a[ck]tiv|\bfl\b|\bflor|tätig|belegt|erwähnt|nachgewiesen", re.IGNORECASE)
_DIED = re.compile(r"†|\b(?:gest|verst|sterbe|tod|died|death)", re.IGNORECASE)
_BORN_OR_VAGUE = re.compile(r"\*|\b(?:geb|born|birth|zwischen|between|vor\b|before|jh|jahrh|cent)", re.IGNORECASE)
_LATER = re.compile(r"\b(?:nach|after)\b", re.IGNORECASE)
_UNTIL = re.compile(r"[-–—]|\b(?:bis|to)\b", re.IGNORECASE)


def is_activity(dates: Statement) -> bool:
    return bool(_ACTIVE.search(_wording(dates)))


def heading_years(description: Description) -> str:
    """The years that follow the name."""
    return years_of(public_span(description))


def public_span(description: Description) -> Span | None:
    return overall(spans_of(_stated(description)))


def death_in(description: Description) -> int | None:
    """The last day, as YYYYMMDD, on which the person can have died. In doubt there is none: a closure hangs on it."""
    return max(filter(None, map(_death_in, _stated(description))), default=None)


def _stated(description: Description) -> list[Statement]:
    return [s for s in description.get("existence", ()) if not (s.get(INTERNAL) or identity_of(s))]


def _death_in(dates: Statement) -> int | None:
    wording, spans = _wording(dates), spans_of([dates])
    if not spans or spans[0].last_day == OPEN_END or is_activity(dates) or _LATER.search(wording):
        return None
    last, length = spans[0].last_day, spans[0].last_day - spans[0].first_day
    if _DIED.search(wording):
        return last
    # A single year may be a birth, and so may a short period such as "1950er" or "1950/51".
    is_a_life = length >= (_YEAR if _UNTIL.search(wording) else 10 * _YEAR)
    return last if is_a_life and not _BORN_OR_VAGUE.search(wording) else None


def _wording(dates: Statement) -> str:
    return f"{dates.get('kind', '')} {dates.get('text', '')}"
