"""The short form for letters: its elements, the title that it builds, and the description that it stands for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from authority.description.headings import Heading, headings_of
from authority.description.kinds import RecordKind
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.extents import counted
from cataloguing.description.letter_extents import LETTER_TYPES, letter_pieces
from cataloguing.titles.mark import marked
from core.elements.declaration import INTERNAL, Description, Element, Statement, table
from core.vocabularies.actor_roles import ADDRESSEE, ADDRESSEES, WRITER, WRITERS, has_role

_PLACE_OF_ORIGIN = "Entstehungsort"
_UNKNOWN, NOT_NAMED = "Unbekannt", "N. N."
_MOST_NAMES = 3


def _link(name: str, like: str, label: StrOrPromise, help: StrOrPromise) -> Element:
    parts = tuple(part for part in ELEMENTS[like].parts if part.name != "roles")
    return replace(ELEMENTS[like], name=name, label=label, help=help, parts=parts)


LETTER_ELEMENTS = table(
    [
        _link("writers", "actors", _("Writer"), _("Type a few letters and press Enter; recent names come first.")),
        _link("addressees", "actors", _("Addressee"), _("Leave it empty if the addressee is not known.")),
        _link("places", "places", _("Place"), _("Where the letter was written.")),
        replace(
            ELEMENTS["dates"],
            label=_("Date"),
            parts=tuple(replace(part, minor=part.name != "text") for part in ELEMENTS["dates"].parts),
        ),
        replace(ELEMENTS["extent"], help=_("“2 Bl.” for one letter; “3 Briefe, 1 Postkarte, 5 Bl.” for several.")),
        replace(ELEMENTS["title"], help=_("Built from the fields above, until you change it.")),
        replace(ELEMENTS["shelfmark"], help=_("The next one in the collection's pattern, unless you change it.")),
    ]
)


def letter_title(letter: Description, headings: Mapping[int, Heading] | None = None) -> str:
    """“3 Briefe von Alfred Kubin an Reinhard Piper”. A title is public, so it says nothing that is not."""
    what = pieces_named([extent for extent in letter.get("extent", ()) if INTERNAL not in extent])
    writers, addressees = letter.get("writers", []), letter.get("addressees", [])
    if headings is None:
        headings = headings_of(link["record"] for link in (*writers, *addressees))
    return f"{what} von {_names(writers, headings)} an {_names(addressees, headings)}"


def pieces_named(extents: list[Statement]) -> str:
    letter = {"extent": extents}
    counts = _pieces(letter)
    return _listed([counted(n, noun) for noun, n in counts.items()]) if is_bundle(letter) else next(iter(counts))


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
    return list(dict.fromkeys(LETTER_TYPES[noun] for noun in _pieces(letter)))


def description_of(letter: Description) -> Description:
    """The unit's elements, but for the resource types."""
    return {name: statements for name, statements in letter.items() if name in ELEMENTS} | {
        "actors": [*_as(WRITER, letter.get("writers", [])), *_as(ADDRESSEE, letter.get("addressees", []))],
        "places": _as(_PLACE_OF_ORIGIN, letter.get("places", [])),
        "title": letter.get("title") or [marked(letter_title(letter))],
    }


def letter_of(description: Description) -> Description:
    """What the short form would show of a unit."""
    actors = description.get("actors", [])
    return {name: statements for name, statements in description.items() if name in LETTER_ELEMENTS} | {
        "writers": [link for link in actors if has_role(link.get("roles", ()), WRITERS)],
        "addressees": [link for link in actors if has_role(link.get("roles", ()), ADDRESSEES)],
    }


def _as(role: str, links: list[Statement]) -> list[Statement]:
    return [link | {"roles": [role]} for link in links]


def _pieces(letter: Description) -> dict[str, int]:
    return letter_pieces("; ".join(statement.get("text", "") for statement in letter.get("extent", ())))


def _names(links: list[Statement], headings: Mapping[int, Heading]) -> str:
    names = [
        in_running_text(heading.name, heading.kind) if heading.is_publishable and INTERNAL not in link else NOT_NAMED
        for link in links
        if (heading := headings.get(link["record"]))
    ]
    return names_listed(names)


def _listed(items: Sequence[str]) -> str:
    return " und ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))
