"""Finds the units that are letters."""

import re
from collections.abc import Sequence

from cataloguing.visibility.reading import UnitInContext
from core.vocabularies.actor_roles import ADDRESSEES
from exports.formats.common.wording import actors_as

LETTER_TYPES = re.compile(
    r"(brief(e|karte|entwurf|sammlung|wechsel)?|(ansichts|feld)?postkarte|ansichtskarte|telegramm|korrespondenz"
    r"|e-mail|letters?|correspondence)",
    re.IGNORECASE,
)
_LETTER_TITLE = re.compile(
    r"(\d+ )?(briefe?|briefkarten?|postkarten?|ansichtskarten?|telegramme?|schreiben) (von|an|vom) ", re.IGNORECASE
)


def letters_in(units: Sequence[UnitInContext]) -> list[UnitInContext]:
    """A file of letters counts as one entry, unless its letters are described one by one."""
    letters = [unit for unit in units if unit.level in ("file", "item") and _is_letter(unit)]
    holders = {above.pk for letter in letters for above in letter.ancestors if above.level == "file"}
    return [letter for letter in letters if letter.pk not in holders]


def _is_letter(unit: UnitInContext) -> bool:
    return (
        bool(actors_as(unit, ADDRESSEES))
        or any(LETTER_TYPES.fullmatch(heading.name) for heading, _link in unit.links("resource_types"))
        or bool(_LETTER_TITLE.match(unit.title))
    )
