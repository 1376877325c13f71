"""The sizes in which a whole picture is offered. Deliveries link to them without loading a library for images."""

from typing import NamedTuple

LONGEST_SIDE = 4096


class Size(NamedTuple):
    width: int
    height: int

    @property
    def parameters(self) -> str:
        """What follows the picture's address."""
        return f"full/{self.width},{self.height}/0/default.jpg"


def scaled(width: int, height: int, factor: float) -> Size:
    """By this factor, but never enlarged, and no larger than is served."""
    factor = min(factor, LONGEST_SIDE / max(width, height), 1)
    return Size(max(round(width * factor), 1), max(round(height * factor), 1))


def within(width: int, height: int, side: int) -> Size:
    return scaled(width, height, side / max(width, height))
