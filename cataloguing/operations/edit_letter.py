"""Changes a letter, and with it what had followed from its names and extent."""

from typing import Any

from authority.description.headings import headings_of
from cataloguing.description.cleaning import Typed
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.letters import names_a_kind, resource_types_of
from cataloguing.models import Unit
from cataloguing.operations.add_letter import built_title, level_for, resource_type_links
from cataloguing.operations.edit_unit import edit_unit
from cataloguing.titles.mark import has_built_title
from core.accounts.rights import By, Right, require
from core.elements.cleaning import amended, clean_description


def edit_letter(unit: Unit, typed: Typed, *, by: By, level: str | None = None, **options: Any) -> Unit:
    """An emptied title is built. `options` are those of `edit_unit`.

    With a built title, the resource types and the level follow the extent, unless someone has chosen others. An
    extent that names no kind leaves the types alone, and a letter without any gets those of its extent.
    """
    require(by, Right.DESCRIBE, unit.institution_id)
    before = unit.description
    changes = clean_description(ELEMENTS, typed, before)
    letter, edits = amended(before, changes), dict(typed)
    if "title" in changes and not changes["title"]:
        edits["title"] = before["title"] if has_built_title(before) else [built_title(letter)]
    if has_built_title(before) and "resource_types" not in letter:
        edits["resource_types"] = resource_type_links(letter, by=by)
    if "extent" in changes and has_built_title(before) and unit.parent:
        if "resource_types" not in changes and names_a_kind(letter) and _has_implied_types(unit):
            edits["resource_types"] = resource_type_links(letter, by=by)
        if not level and unit.level == level_for(before, unit.parent) and not unit.children.exists():
            level = level_for(letter, unit.parent)
    return edit_unit(unit, edits, by=by, level=level, **options)


def _has_implied_types(unit: Unit) -> bool:
    links = unit.description.get("resource_types", [])
    names = {heading.name for heading in headings_of(link["record"] for link in links).values()}
    return all(link.keys() == {"record"} for link in links) and names == set(resource_types_of(unit.description))
