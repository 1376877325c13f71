"""Finds the core elements that a unit lacks. A gap never blocks saving."""

from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import Level
from core.elements.declaration import Description, Status

_CORE = {
    level: tuple(name for name, element in ELEMENTS.items() if element.status[level != Level.COLLECTION] is Status.CORE)
    for level in Level.values
} | {Level.CLASS.value: ("title",)}


def core_elements(level: str) -> tuple[str, ...]:
    """A mere heading needs only its title."""
    return _CORE[level]


def missing_elements(level: str, description: Description) -> list[str]:
    return [name for name in _CORE[level] if name not in description]
