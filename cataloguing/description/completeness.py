"""Finds the core elements that a unit lacks. A gap never blocks saving."""

from cataloguing.description.elements import ASKED_FOR, ELEMENTS
from cataloguing.description.levels import DOCUMENT_LEVELS, Level
from core.elements.declaration import Description, Status


def _core_at(level: str) -> tuple[str, ...]:
    if level == Level.CLASS:
        return ("title",)
    asked = ASKED_FOR if level in DOCUMENT_LEVELS else ()
    is_below = level != Level.COLLECTION
    return tuple(name for name, element in ELEMENTS.items() if element.status[is_below] is Status.CORE or name in asked)


_CORE = {level: _core_at(level) for level in Level.values}


def core_elements(level: str) -> tuple[str, ...]:
    """A mere heading needs only its title."""
    return _CORE[level]


def missing_elements(level: str, description: Description) -> list[str]:
    answered = {s.get("text") for s in description.get("not_applicable", ())} if level in DOCUMENT_LEVELS else ()
    return [name for name in _CORE[level] if name not in description and name not in answered]


def without_outdated_answers(description: Description) -> Description:
    """An element that has a value does apply. Each answer counts once."""
    answers = {s.get("text"): s for s in description.get("not_applicable", ()) if s.get("text") not in description}
    rest = {name: statements for name, statements in description.items() if name != "not_applicable"}
    return rest | {"not_applicable": list(answers.values())} if answers else rest
