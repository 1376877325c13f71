"""What follows from a letter's names and extent: its title, its resource types and its level."""

from collections.abc import Mapping, Sequence

from authority.description.headings import Heading, headings_of
from authority.description.kinds import RecordKind
from cataloguing.description.extents import counted
from cataloguing.description.letter_extents import letter_pieces
from cataloguing.description.letter_types import LETTER_TYPE, TYPE_OF_PIECE, names_one_piece
from core.elements.declaration import INTERNAL, Description, Statement
from core.vocabularies.actor_roles import ADDRESSEES, WRITERS, has_role

_UNKNOWN, NOT_NAMED = "Unbekannt", "N. N."
_MOST_NAMES = 3


def letter_title(letter: Description, headings: Mapping[int, Heading] | None = None) -> str:
    """“3 Briefe von Alfred Kubin an Reinhard Piper”. A title is public, so it says nothing that is not."""
    writers, addressees = letter.get("writers", []), letter.get("addressees", [])
    types = letter.get("resource_types", [])
    if headings is None:
        headings = headings_of(link["record"] for link in (*writers, *addressees, *types))
    what = pieces_named(_public_extents(letter), otherwise=_piece_of_type(types, headings))
    return f"{what} von {_names(writers, headings)} an {_names(addressees, headings)}"


def pieces_named(extents: list[Statement], otherwise: str = LETTER_TYPE) -> str:
    letter = {"extent": extents}
    counts = _pieces(letter)
    if is_bundle(letter):
        return _listed([counted(n, noun) for noun, n in counts.items()])
    return next(iter(counts), otherwise)


def names_listed(names: Sequence[str]) -> str:
    return f"{names[0]} u. a." if len(names) > _MOST_NAMES else _listed(names) or _UNKNOWN


def in_running_text(name: str, kind: str) -> str:
    """`Goethe, Johann Wolfgang von` becomes `Johann Wolfgang von Goethe`; a body's name stays as it is."""
    surname, comma, forenames = name.partition(", ")
    if not comma or kind == RecordKind.BODY or "," in forenames:
        return name
    return f"{forenames} {surname}"


def is_bundle(letter: Description) -> bool:
    return sum(_pieces(letter).values()) > 1


def resource_types_of(letter: Description) -> list[str]:
    """Those that follow from the public extent: a plain letter if it names no kind."""
    return list(dict.fromkeys(TYPE_OF_PIECE[noun] for noun in _public_pieces(letter))) or [LETTER_TYPE]


def names_a_kind(letter: Description) -> bool:
    """Whether the extent says “1 Postkarte”, and not just “1 Bl.”."""
    return bool(_public_pieces(letter))


def has_addressee(description: Description) -> bool:
    return any(has_role(link.get("roles", ()), ADDRESSEES) for link in description.get("actors", ()))


def letter_of(description: Description) -> Description:
    """What a title is built from."""
    actors = description.get("actors", [])
    return {
        "writers": [link for link in actors if has_role(link.get("roles", ()), WRITERS)],
        "addressees": [link for link in actors if has_role(link.get("roles", ()), ADDRESSEES)],
        "extent": description.get("extent", []),
        "resource_types": description.get("resource_types", []),
    }


def _pieces(letter: Description) -> dict[str, int]:
    return letter_pieces("; ".join(statement.get("text", "") for statement in letter.get("extent", ())))


def _public_extents(letter: Description) -> list[Statement]:
    return [extent for extent in letter.get("extent", ()) if INTERNAL not in extent]


def _public_pieces(letter: Description) -> dict[str, int]:
    return _pieces({"extent": _public_extents(letter)})


def _piece_of_type(links: list[Statement], headings: Mapping[int, Heading]) -> str:
    public = (headings.get(link["record"]) for link in links if INTERNAL not in link)
    pieces = {
        heading.name for heading in public if heading and heading.is_publishable and names_one_piece(heading.name)
    }
    return pieces.pop() if len(pieces) == 1 else LETTER_TYPE


def _names(links: list[Statement], headings: Mapping[int, Heading]) -> str:
    names = [
        in_running_text(heading.name, heading.kind) if heading.is_publishable and INTERNAL not in link else NOT_NAMED
        for link in links
        if (heading := headings.get(link["record"]))
    ]
    return names_listed(names)


def _listed(items: Sequence[str]) -> str:
    return " und ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
