"""Draws units over time as bars, for the facets of a search and for a correspondence."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

_MOST_TICKS = 8
STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


class Bar(NamedTuple):
    label: str
    units: int
    url: str
    x: float
    y: float
    width: float
    height: float


@dataclass
class Timeline:
    years: range
    """The years on the axis. Its step is the years of one bar."""
    counts: dict[int, int]
    """The units of each bar, by its first year."""
    url_of: Callable[[int], str]
    width: int
    height: int

    @property
    def last(self) -> int:
        return self.years.stop - 1

    @property
    def highest(self) -> int:
        return max(self.counts.values())

    def bars(self) -> list[Bar]:
        lane, highest = self.width / len(self.years), self.highest
        gap, bars = min(2, lane / 4), []
        for year, units in self.counts.items():
            height = max(2.0, self.height * units / highest)
            box = self._x(year) + gap / 2, self.height - height, lane - gap, height
            label = period(year, self.years.step, "–")
            bars.append(Bar(label, units, self.url_of(year), *(round(value, 1) for value in box)))
        return bars

    def ticks(self) -> list[tuple[int, float]]:
        years = range(self.years.start, self.years.stop)
        every = next(step for step in STEPS if len(years) / step <= _MOST_TICKS)
        return [(year, round(self._x(year + 0.5), 1)) for year in years if year % every == 0]

    def _x(self, year: float) -> float:
        return (year - self.years.start) * self.width / (self.years.stop - self.years.start)


def period(first: int, years: int, dash: str) -> str:
    return str(first) if years == 1 else f"{first}{dash}{first + years - 1}"
