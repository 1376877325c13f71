"""Draws a correspondence over time."""

from collections import Counter

from cataloguing.search.timeline import STEPS, Timeline, period
from portal.addresses import search_url

_WIDTH, _HEIGHT, _MOST_BARS = 900, 160, 100


def timeline_of(years: dict[int, int], search: dict[str, str]) -> Timeline | None:
    """A bar for each year, or for several where the years are many. `search` holds the parameters that find all."""
    if not years:
        return None
    start, end = min(years) // 10 * 10, max(years) // 10 * 10 + 10
    step = next(step for step in STEPS if (end - start) / step <= _MOST_BARS)
    counts = Counter[int]()
    for year, units in sorted(years.items()):
        counts[year // step * step] += units
    axis = range(start // step * step, -(-end // step) * step, step)
    return Timeline(axis, counts, lambda year: search_url(**search, datiert=period(year, step, "-")), _WIDTH, _HEIGHT)
