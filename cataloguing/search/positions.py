"""Where words stand, as bitmaps from which a phrase follows without reading any text.

A spot is a word's position in its field and the key of its unit within the block, in one number. The position takes the
upper bits, so that the many units which have a word at the same position compress well.
"""

from collections.abc import Sequence

from pyroaring import BitMap

BLOCK_BITS = 16
BLOCK_SIZE = 1 << BLOCK_BITS


def spot(pk: int, position: int) -> int:
    return position * BLOCK_SIZE + pk % BLOCK_SIZE


def in_a_row(words: Sequence[BitMap]) -> BitMap:
    """Of the spots of the first word, those that the other words follow in this order."""
    first, *others = words
    for distance, spots in enumerate(others, 1):
        first = first & spots.shift(-distance * BLOCK_SIZE)
    return first


def units_at(spots: BitMap, block: int) -> BitMap:
    units, remaining = BitMap(), spots.copy()
    while remaining:
        start = spot(0, remaining.min() // BLOCK_SIZE)
        units |= (remaining & BitMap(range(start, start + BLOCK_SIZE))).shift(-start)
        remaining.remove_range(start, start + BLOCK_SIZE)
    return units.shift(block * BLOCK_SIZE)
