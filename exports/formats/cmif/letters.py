"""Finds the units that are letters, and their senders and addressees."""

import re
from collections.abc import Sequence

from authority.description.headings import Heading
from cataloguing.visibility.reading import UnitInContext
from core.elements.declaration import Statement
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, has_role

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
        any(has_role(link.get("roles", ()), ADDRESSEES) for link in unit.get("actors"))
        or any(LETTER_TYPES.fullmatch(heading.name) for heading, _link in unit.links("resource_types"))
        or bool(_LETTER_TITLE.match(unit.title))
    )


def senders(letter: UnitInContext) -> list[tuple[Heading, Statement]]:
    return _parties(letter, WRITERS)


def addressees(letter: UnitInContext) -> list[tuple[Heading, Statement]]:
    return _parties(letter, ADDRESSEES)


def _parties(unit: UnitInContext, roles: frozenset[str]) -> list[tuple[Heading, Statement]]:
    """Nobody is taken from the units above: the letter may name someone who is held back."""
    return [(heading, link) for heading, link in unit.links("actors") if has_role(link.get("roles", ()), roles)]
