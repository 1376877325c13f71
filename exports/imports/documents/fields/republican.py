"""The calendar of the French Republic, which the Rhineland used too."""

import re
from datetime import date, timedelta

from core.text.folding import fold

MONTHS = (
    *("vendemiaire", "brumaire", "frimaire", "nivose", "pluviose", "ventose"),
    *("germinal", "floreal", "prairial", "messidor", "thermidor", "fructidor"),
)
_YEARS = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII", "XIII", "XIV")
YEAR = rf"\b[Aa]n (?:{'|'.join(reversed(_YEARS))})\b"
_POINT = re.compile(
    r"(?:(?P<day>\d\d?)(?:er|e|\.)? )?(?P<month>jours? comp\w*\.?|[^\W\d]{6,11}\b)?"
    rf" ?(?P<year>{YEAR})?(?: ?\(\d{{4}}\))?"
)
_EVE = date(1792, 9, 21)


def in_gregorian(text: str) -> str:
    """`1er floréal an VIII (1800) – avril 1806` becomes `21.4.1800 – avril 1806`. Other text stays as it is."""
    if not re.search(YEAR, text):
        return text
    year, pieces, rest = 0, [], len(text)
    for point in reversed(list(_POINT.finditer(text))):
        name = fold(point["month"] or "")
        month = MONTHS.index(name) if name in MONTHS else len(MONTHS) if name.startswith("jour") else None
        year = _YEARS.index(point["year"][3:]) + 1 if point["year"] else year
        if year and (month is not None or point["year"]):
            pieces += [text[point.end() : rest], _days(year, month, int(point["day"] or 0))]
            rest = point.start()
    return text[:rest] + " ".join(reversed(pieces))


def _days(year: int, month: int | None, day: int) -> str:
    eve = _EVE + timedelta(365 * (year - 1) + year // 4 + 30 * (month or 0))
    days = [eve + timedelta(count) for count in ((day,) if day else (1, 365 if month is None else 30))]
    return " – ".join(f"{each.day}.{each.month}.{each.year}" for each in days)
