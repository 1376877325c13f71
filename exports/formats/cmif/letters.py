"""Finds the units that are letters."""

import re

from cataloguing.search.letters import LETTER_TYPES
from cataloguing.visibility.reading import UnitInContext
from core.vocabularies.actor_roles import ADDRESSEES
from exports.formats.common.selection import Selection
from exports.formats.common.wording import actors_as

_LETTER_TITLE = re.compile(
    r"(\d+ )?(briefe?|briefkarten?|postkarten?|ansichtskarten?|telegramme?|schreiben) (von|an|vom) ", re.IGNORECASE
)


class Letters(Selection):
    """A file of letters counts as one entry, unless its letters are described one by one.

    That shows only with the next letter in the order of the finding aid, so each is held back until then.
    """

    def take(self, unit: UnitInContext) -> UnitInContext | None:
        if unit.level not in ("file", "item") or not _is_letter(unit):
            return None
        held, self.last = self.last, unit
        return None if held and held.level == "file" and unit.path.startswith(held.path) else held


def _is_letter(unit: UnitInContext) -> bool:
    return (
        bool(actors_as(unit, ADDRESSEES))
        or any(LETTER_TYPES.fullmatch(heading.name) for heading, _link in unit.links("resource_types"))
        or bool(_LETTER_TITLE.match(unit.title))
    )
