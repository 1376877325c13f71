"""Date cells. Calc, unlike Excel, has dates before 1900, and shows those before October 1582 in the Julian calendar."""

import datetime
from typing import NamedTuple

from exports.formats.spreadsheet.sheet import Day

_FIRST_GREGORIAN = datetime.date(1582, 10, 15)


class Date(NamedTuple):
    year: int
    month: int
    day: int

    def cell(self, shows: str = "dmy") -> Day:
        """`shows` names the parts that the cell's format shows."""
        if shows == "dm":
            return Day(f"{self.day}.{self.month}")
        if shows in ("my", "y"):
            return Day(f"{self.month:02}.{self.year:04}" if shows == "my" else f"{self.year:04}")
        return Day(f"{self.day:02}.{self.month:02}.{self.year:04}")


def as_calc_shows(day: datetime.date) -> Date:
    if day >= _FIRST_GREGORIAN:
        return Date(day.year, day.month, day.day)
    days = day.toordinal() + 307  # since 1 March of the Julian year 0
    year = (4 * days + 3) // 1461
    days -= 1461 * year // 4
    month = (5 * days + 2) // 153
    return Date(year + month // 10, (month + 2) % 12 + 1, days - (153 * month + 2) // 5 + 1)
