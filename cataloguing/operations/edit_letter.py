"""Changes a unit through the short form for letters."""

from cataloguing.description.cleaning import Typed
from cataloguing.description.letters import LETTER_ELEMENTS, description_of, letter_of
from cataloguing.models import Unit
from cataloguing.operations.add_letter import level_for, resource_type_links
from cataloguing.operations.edit_unit import edit_unit
from core.accounts.rights import By, Right, require
from core.elements.cleaning import clean_description
from core.elements.declaration import Description, Statement


def edit_letter(unit: Unit, typed: Typed, *, by: By) -> Unit:
    """Change a letter through the short form, as happens when someone types on while it is first saved.

    A built title follows the changes, and an emptied one is built again.
    """
    require(by, Right.DESCRIBE, unit.institution_id)
    before = letter_of(unit.description)
    changes = clean_description(LETTER_ELEMENTS, typed, before)
    letter = before | changes
    described = description_of(letter)
    edits: Description = {name: described[name] for name in changes if name in described}
    if changes.keys() & {"writers", "addressees"}:
        edits["actors"] = described["actors"] + _other_actors(unit, before)
    level = None
    if "extent" in changes and unit.parent:
        edits["resource_types"], level = resource_type_links(letter, by=by), level_for(letter, unit.parent)
    return edit_unit(unit, edits, by=by, level=level, version=unit.version)


def _other_actors(unit: Unit, letter: Description) -> list[Statement]:
    correspondents = [*letter["writers"], *letter["addressees"]]
    return [link for link in unit.description.get("actors", ()) if link not in correspondents]
