"""The resource types that make a unit a letter, for its form, its title, the search and every format."""

LETTER_TYPE = "Brief"
_CARDS = ("Postkarte", "Ansichtskarte", "Ansichtspostkarte", "Bildpostkarte", "Feldpostkarte")
_PIECES = {
    **dict.fromkeys((LETTER_TYPE, "Briefkarte"), LETTER_TYPE),
    **dict.fromkeys(_CARDS, "Postkarte"),
    "Telegramm": "Telegramm",
    "E-Mail": "E-Mail",
}
TYPE_OF_PIECE = _PIECES | {"Visitenkarte": LETTER_TYPE, "Karte": "Postkarte"}
"""For each word by which an extent counts correspondence. As a resource type, “Karte” would be a map."""

LETTER_TYPES = (
    *_PIECES,
    *("Briefe", "Briefentwurf", "Briefsammlung", "Briefwechsel", "Korrespondenz"),
    *("Letter", "Letters", "Correspondence"),
)
"""By the names of their records."""
_LOWERED = frozenset(map(str.lower, LETTER_TYPES))


def is_letter_type(name: str) -> bool:
    return name.lower() in _LOWERED


def names_one_piece(resource_type: str) -> bool:
    """A title can begin with it: “Postkarte von …”."""
    return resource_type in _PIECES
