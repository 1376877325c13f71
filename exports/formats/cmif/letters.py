"""Finds the units that are letters."""

import re
from collections.abc import Iterable, Iterator
from itertools import filterfalse

from cataloguing.description.extents import NUMBER
from cataloguing.description.letter_types import is_letter_type
from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.visibility.reading import UnitInContext
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS
from exports.formats.common.selection import Selection
from exports.formats.common.wording import actors_as

_LETTER_TITLE = re.compile(
    r"(\d+ )?(briefe?|briefkarten?|postkarten?|ansichtskarten?|telegramme?|schreiben) (von|an|vom) ", re.IGNORECASE
)
_COUNTED = re.compile(
    NUMBER + r" ?(?:briefe?|br|\w{0,20}karten?|telegramme?|schreiben|(?:e-?)?mails?|nachricht(?:en)?|letters?)\b",
    re.IGNORECASE,
)


class Letters(Selection):
    """A file of letters counts as one entry, unless its letters are described one by one.

    That shows only with the next letter in the order of the finding aid, so each is held back until then.
    """

    def take(self, unit: UnitInContext) -> UnitInContext | None:
        if unit.level not in DOCUMENT_LEVELS or not _is_letter(unit):
            return None
        held, self.last = self.last, unit
        return None if held and held.level == "file" and unit.path.startswith(held.path) else held

    def among(self, units: Iterable[UnitInContext]) -> Iterator[UnitInContext]:
        return filterfalse(is_nameless_bundle, super().among(units))


def is_nameless_bundle(unit: UnitInContext) -> bool:
    """As an entry, it would claim that there is one letter from an unknown hand to an unknown person."""
    if actors_as(unit, WRITERS | ADDRESSEES):
        return False
    counts = [count for extent in unit.get("extent") if (count := _count_in(extent["text"])) is not None]
    return sum(counts) > 1 if counts else unit.level == "file"


def _count_in(extent: str) -> int | None:
    """The number of letters, or None if the extent gives only leaves or boxes."""
    numbers = [int(found[1].replace(".", "")) for found in _COUNTED.finditer(extent)]
    return sum(numbers) if numbers else None


def _is_letter(unit: UnitInContext) -> bool:
    return (
        bool(actors_as(unit, ADDRESSEES))
        or any(is_letter_type(heading.name) for heading, _link in unit.links("resource_types"))
        or bool(_LETTER_TITLE.match(unit.title))
    )
