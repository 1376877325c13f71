"""Chooses the pairs of records to compare, so that their number grows with the records and not with its square."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from itertools import combinations

from authority.duplicates.comparing import ComparedRecord

Pair = tuple[ComparedRecord, ComparedRecord]
_SMALL_BLOCK, _WINDOW = 20, 4


def candidate_pairs(profiles: Sequence[ComparedRecord]) -> list[Iterator[Pair]]:
    """Records that share a key are compared, and so are neighbours in the alphabet, read from either end."""
    return [
        _with_same_key(profiles, lambda one: {one.bag, *one.variants}),
        _with_same_key(profiles, lambda one: one.identifiers),
        _with_same_key(profiles, lambda one: [(one.surname, one.forenames[0][0])] if one.forenames else []),
        _with_same_key(profiles, lambda one: [(one.surname, one.years[0])] if one.surname and one.years[0] else []),
        _neighbours(profiles, lambda one: one.name),
        _neighbours(profiles, lambda one: one.name[::-1]),
    ]


def _with_same_key(
    profiles: Sequence[ComparedRecord], keys: Callable[[ComparedRecord], Iterable[Hashable]]
) -> Iterator[Pair]:
    blocks = defaultdict(list)
    for one in profiles:
        for key in keys(one):
            blocks[one.group, key].append(one)
    for block in blocks.values():
        yield from combinations(block, 2) if len(block) <= _SMALL_BLOCK else _neighbours(block, lambda one: one.bag)


def _neighbours(profiles: Sequence[ComparedRecord], key: Callable[[ComparedRecord], str]) -> Iterator[Pair]:
    row = sorted(profiles, key=lambda one: (one.group, key(one), one.years))
    for distance in range(1, _WINDOW + 1):
        yield from zip(row, row[distance:], strict=False)
