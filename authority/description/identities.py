"""Splits a description by the identities of an actor, such as a pen name with a life of its own.

An import notes in the `origin` of a statement or relation which identity it is about. An identity lasts as long as one
of its names does; after that, what was said of it is said of the actor.
"""

from core.elements.declaration import ORIGIN, Description, Statement

IDENTITY = "identity"


def identity_of(statement: Statement) -> str:
    """Empty for the first."""
    return str(statement.get(ORIGIN, {}).get(IDENTITY, ""))


def by_identity(description: Description) -> dict[str, Description]:
    """The first identity, then each further one with the first of its names as its authorised name."""
    further = dict.fromkeys(filter(None, map(identity_of, description.get("variant_names", ()))))
    identities: dict[str, Description] = {key: {} for key in ("", *further)}
    for element, statements in description.items():
        for statement in statements:
            key = identity_of(statement) if identity_of(statement) in further else ""
            is_first_name = key and element == "variant_names" and "name" not in identities[key]
            identities[key].setdefault("name" if is_first_name else element, []).append(statement)
    return identities
