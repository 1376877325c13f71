"""Taking parts out of a statement, and joining the roles of two."""

from core.elements.declaration import Statement
from core.vocabularies.actor_roles import role_key


def without(statement: Statement, *parts: str) -> Statement:
    return {name: value for name, value in statement.items() if name not in parts}


def joined_roles(link: Statement, other: Statement) -> Statement:
    """The link with those roles of the other that it does not have in any spelling."""
    known = set(map(role_key, link.get("roles", ())))
    further = [role for role in other.get("roles", ()) if role_key(role) not in known]
    return link | {"roles": [*link.get("roles", ()), *further]} if further else link
