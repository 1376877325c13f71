"""Letters over time: a bar for each year, or for several where the years are many."""

from collections import Counter
from typing import NamedTuple

from portal.addresses import search_url

WIDTH, HEIGHT, _MOST_BARS, _MOST_TICKS = 900, 160, 100, 12
_STEPS = (1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)


class Bar(NamedTuple):
    label: str
    units: int
    url: str
    x: float
    y: float
    width: float
    height: float


class Timeline(NamedTuple):
    bars: list[Bar]
    ticks: list[tuple[int, float]]
    highest: int


def timeline_of(years: dict[int, int], search: dict[str, str]) -> Timeline | None:
    """`search` holds the parameters that find all these letters."""
    if not years:
        return None
    start, end = min(years) // 10 * 10, max(years) // 10 * 10 + 10
    step = next(step for step in _STEPS if (end - start) / step <= _MOST_BARS)
    start, end = start // step * step, -(-end // step) * step
    counts = Counter[int]()
    for year, units in sorted(years.items()):
        counts[year // step * step] += units
    scale, highest, bars = WIDTH / (end - start), max(counts.values()), []
    for first, units in counts.items():
        label = str(first) if step == 1 else f"{first}–{first + step - 1}"
        height, url = max(2.0, HEIGHT * units / highest), search_url(**search, datiert=label.replace("–", "-"))
        box = (first - start) * scale + 0.5, HEIGHT - height, step * scale - 1, height
        bars.append(Bar(label, units, url, *(round(value, 1) for value in box)))
    every = next(n for n in _STEPS if (end - start) / n <= _MOST_TICKS)
    ticks = [(year, round((year - start + 0.5) * scale, 1)) for year in range(start, end) if year % every == 0]
    return Timeline(bars, ticks, highest)
