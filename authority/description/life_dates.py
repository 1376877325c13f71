"""Reads a heading's years and the latest day of death from the dates of existence."""

import re

from authority.description.identities import identity_of
from core.dates import OPEN_END, Span, overall
from core.elements.declaration import INTERNAL, Description, Statement
from core.elements.parts import spans_of

_YEAR = 10_000
_ACTIVE = re.compile(r"wirk|a[ck]tiv|\bfl\b|\bflor|tätig|belegt|erwähnt|nachgewiesen", re.IGNORECASE)
_DIED = re.compile(r"†|\b(?:gest|verst|sterbe|tod|died|death)", re.IGNORECASE)
_BORN_OR_VAGUE = re.compile(r"\*|\b(?:geb|born|birth|zwischen|between|vor\b|before|jh|jahrh|cent)", re.IGNORECASE)
_LATER = re.compile(r"\b(?:nach|after)\b", re.IGNORECASE)
_UNTIL = re.compile(r"[-–—]|\b(?:bis|to)\b", re.IGNORECASE)
_BORN = re.compile(r"\*|\b(?:geb|born|birth|gegr|gründ)", re.IGNORECASE)
_INEXACT = re.compile(
    r"[?~/]|\d ?er\b|\b(?:um|ca|circa|etwa|gegen|vermutl|wohl|oder|anfang|mitte|ende|about|or)\b", re.IGNORECASE
)


def is_activity(dates: Statement) -> bool:
    return bool(_ACTIVE.search(_wording(dates)))


def heading_years(description: Description) -> str:
    """The years that follow the name, as in 1877-1959. Readers take them for a life, so years of activity stay out."""
    span = overall(spans_of(dates for dates in _stated(description) if not is_activity(dates)))
    first, last = (span.start[:4], span.end[:4]) if span else ("", "")
    return first if first == last else f"{first}-{last}"


def completed(ours: list[Statement], from_gnd: list[Statement]) -> list[Statement]:
    """Our dates of existence, with what the GND knows beyond them where the two agree: 1903 becomes 1903–1980."""
    lives = [dates for dates in from_gnd if not is_activity(dates)]
    if all(map(is_activity, ours)) and not any(INTERNAL in dates for dates in ours):
        return ours + lives
    if len(ours) != 1 or len(lives) != 1 or ours != _stated({"existence": ours}):
        return ours
    (dates,), spans = ours, spans_of([*ours, *lives])
    fuller = _filled_in(spans[0], spans[1], _wording(dates)) if len(spans) == 2 and spans[1].is_closed else None
    if not fuller:
        return ours
    note: Statement = {"note": dates["note"]} if "note" in dates else {}
    return [(lives[0] if fuller == spans[1] else Statement(text=fuller.display(), normal=fuller.normal)) | note]


def _filled_in(ours: Span, life: Span, wording: str) -> Span | None:
    """Where ours gives one end of the life, the whole of it, each end as precise as either has it."""

    def agree(one: str, other: str) -> bool:
        return bool(one) and (one.startswith(other) or other.startswith(one))

    if ours.is_closed and ours.start != ours.end:
        return None
    if agree(ours.start, life.start) and not _DIED.search(wording):
        return Span(max(ours.start, life.start, key=len), life.end)
    if agree(ours.end, life.end) and not _BORN_OR_VAGUE.search(wording):
        return Span(life.start, max(ours.end, life.end, key=len))
    return None


def public_span(description: Description) -> Span | None:
    return overall(spans_of(_stated(description)))


def death_in(description: Description) -> int | None:
    """The last day, as YYYYMMDD, on which the person can have died. In doubt there is none: a closure hangs on it."""
    return max(filter(None, map(_death_in, _stated(description))), default=None)


def born_by(description: Description) -> int | None:
    """The last day, as YYYYMMDD, on which the person can have been born, as far as the dates tell."""
    stated = _stated(description)
    lived = [dates for dates in stated if not is_activity(dates)]
    if (life := exact_life(lived)) and life.start:
        return Span(life.start, life.start).last_day
    return max((span.last_day for span in spans_of(lived or stated)), default=None)


def exact_life(lived: list[Statement]) -> Span | None:
    """From birth to death, either of which may be open. None for vague dates and for a lone year."""
    starts, ends = set(), set()
    for dates in lived:
        wording, spans = _wording(dates), spans_of([dates])
        is_vague = _BORN_OR_VAGUE.search(_BORN.sub("", wording)) or _LATER.search(wording) or _INEXACT.search(wording)
        if not spans or is_vague:
            return None
        span, is_born, is_dead = spans[0], bool(_BORN.search(wording)), bool(_DIED.search(wording))
        has_both = (is_born and is_dead) or (not (is_born or is_dead) and _UNTIL.search(wording))
        if span.start != span.end and (has_both or not span.is_closed):
            starts.add(span.start)
            ends.add(span.end)
        elif span.start == span.end and is_born != is_dead:
            (starts if is_born else ends).add(span.start)
        else:
            return None
    starts, ends = starts - {""}, ends - {""}
    return Span("".join(starts), "".join(ends)) if (starts or ends) and max(len(starts), len(ends)) == 1 else None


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
