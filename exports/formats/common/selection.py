"""Picks the units that a file describes, as a walk brings them."""

from collections.abc import Iterable, Iterator

from cataloguing.visibility.reading import UnitInContext


class Selection:
    """This one takes all. Each serves for one walk."""

    last: UnitInContext | None = None
    """A unit that is held back until a later one decides on it. At the end of the walk it is taken."""

    def __init__(self, base_url: str = "") -> None:
        self.base_url = base_url

    def take(self, unit: UnitInContext) -> UnitInContext | None:
        """Gives this unit, the one that was held back, or none."""
        return unit

    def among(self, units: Iterable[UnitInContext]) -> Iterator[UnitInContext]:
        yield from filter(None, map(self.take, units))
        if self.last:
            yield self.last
