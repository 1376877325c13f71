"""The sort keys of units, for a sorted table and for sorting them for good."""

from collections.abc import Mapping
from typing import TypeAlias

from core.dates import OPEN_START

SortKey: TypeAlias = tuple[object, ...]
"""Empty for a unit that has no value."""


def sorted_pks(keys: Mapping[int, SortKey], *, descending: bool) -> list[int]:
    """Units without a value go to the end in both directions, and equal ones keep their order."""
    known = sorted((pk for pk in keys if keys[pk]), key=keys.__getitem__, reverse=descending)
    return [*known, *(pk for pk in keys if not keys[pk])]


def text_key(folded: str) -> SortKey:
    return (folded,) if folded else ()


def period_key(first_day: int | None, last_day: int | None) -> tuple[int, ...]:
    """“Before 1920” goes with 1920."""
    if first_day is None or last_day is None:
        return ()
    return (last_day if first_day == OPEN_START else first_day, last_day)
