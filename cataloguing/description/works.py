"""The authors that a link to a work names as text: the first in two parts, any others as lines of a third."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from authority.gnd.numbers import clean_number
from core.elements.declaration import Statement
from core.elements.statements import filled, without

_PARTS = ("author", "author_gnd_id", "further_authors")
_NUMBERED = re.compile(r"(?:(.*) )?\(GND ([\dX-]+)\)")
_TYPED = re.compile(r"(.*?)\(GND\b[: ]*(.*)\)", re.IGNORECASE)


class Author(NamedTuple):
    name: str
    gnd_id: str = ""


def authors_of(link: Statement) -> list[Author]:
    first = Author(link.get("author", ""), link.get("author_gnd_id", ""))
    further = [_author_in(line) for line in link.get("further_authors", ())]
    return [author for author in (first, *further) if any(author)]


def with_authors(link: Statement, authors: Sequence[Author]) -> Statement:
    """The link with just these authors."""
    first, *further = authors or [Author("")]
    values = (first.name, first.gnd_id, [_line_of(author) for author in further])
    return without(link, *_PARTS) | filled(dict(zip(_PARTS, values, strict=True)))


def clean_author(line: str) -> str:
    """A further author as typed, with the number checked and in the one spelling that is read back."""
    found = _TYPED.fullmatch(line)
    return _line_of(Author(found[1].strip(), clean_number(found[2]))) if found else line


def _author_in(line: str) -> Author:
    found = _NUMBERED.fullmatch(line)
    return Author(found[1] or "", found[2]) if found else Author(line)


def _line_of(author: Author) -> str:
    return f"{author.name} (GND {author.gnd_id})".strip() if author.gnd_id else author.name
