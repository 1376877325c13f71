"""Taking parts out of a statement, and joining the roles of two."""

from collections.abc import Mapping

from core.elements.declaration import Statement, as_statement
from core.vocabularies.actor_roles import role_key


def without(statement: Statement, *parts: str) -> Statement:
    return as_statement({name: value for name, value in statement.items() if name not in parts})


def filled(parts: Mapping[str, object]) -> Statement:
    """A statement of those parts that have a value."""
    return as_statement({name: value for name, value in parts.items() if value})


def roles_outside(link: Statement, other: Statement) -> list[str]:
    """The link's roles that the other does not have in any spelling."""
    known = set(map(role_key, other.get("roles", ())))
    return [role for role in link.get("roles", ()) if role_key(role) not in known]


def joined_roles(link: Statement, other: Statement) -> Statement:
    further = roles_outside(other, link)
    return link | {"roles": [*link.get("roles", ()), *further]} if further else link
