"""The authors with which a unit cites a work.

They are the work's own, which are linked records. Whatever reads units gives them as text in the link: the first in two
parts, any others as lines of a third. A file or a program may also bring those parts. They then stay in the stored
link, and say which of the work's authors it cites, and in what spelling.
"""

import re
from collections.abc import Container, Iterable, Mapping, Sequence
from typing import NamedTuple

from authority.gnd.numbers import clean_number
from authority.works.authors import WorkAuthor, authors_by_work
from core.elements.declaration import ORIGIN, Description, Statement
from core.elements.statements import filled, without

_PARTS = ("author", "author_gnd_id", "further_authors")
_COPIED_FROM_GND = "gnd_authors"
"""In the `origin` of links from before works had authors."""
_NUMBERED = re.compile(r"(?:(.*) )?\(GND ([\dX-]+)\)")
_TYPED = re.compile(r"(.*?)\(GND\b[: ]*(.*)\)", re.IGNORECASE)


class Author(NamedTuple):
    name: str
    gnd_id: str = ""

    def __str__(self) -> str:
        return f"{self.name} (GND {self.gnd_id})".strip() if self.gnd_id else self.name


class Authorship(NamedTuple):
    """What it takes to say whom some links cite."""

    of_works: Mapping[int, Sequence[WorkAuthor]]
    withdrawn_numbers: Container[str | None] = ()
    """Of the GND numbers that the links themselves name."""

    def in_public(self, link: Statement) -> list[Author]:
        authors = self.of_works.get(link["record"], ())
        if not (cited := cited_in(link)):
            return _distinct(Author(author.name, author.gnd_id) for author in authors if author.is_public)
        shown = (one for one in cited if not any(author.is_withdrawn for author in meant_by(one, authors)))
        return _distinct(_as_now(one, authors) for one in shown if one.gnd_id not in self.withdrawn_numbers)

    def in_full(self, link: Statement, institution_id: int | None) -> list[Author]:
        """An author who is not public is named only to the institution that has entered the relation."""
        authors = self.of_works.get(link["record"], ())
        if cited := cited_in(link):
            return _distinct(_as_now(one, authors) for one in cited)
        known = (
            a
            for a in authors
            if a.is_public or (a.relation.keeper or a.relation.source.institution_id) in (None, institution_id)
        )
        return _distinct(Author(author.name, author.gnd_id) for author in known)

    def completed(self, description: Description, institution_id: int) -> Description:
        """A description in full, with the authors in its links."""
        if "works" not in description:
            return description
        return description | {"works": [with_authors(s, self.in_full(s, institution_id)) for s in description["works"]]}


NO_AUTHORS = Authorship({})


def work_links(descriptions: Iterable[Description]) -> list[Statement]:
    return [link for description in descriptions for link in description.get("works", ())]


def authorship_of(links: Iterable[Statement]) -> Authorship:
    """For the full edition. The public one takes the gate's."""
    return Authorship(authors_by_work({link["record"] for link in links}))


def cited_in(link: Statement) -> list[Author]:
    """Those that a stored link names by itself."""
    authors = authors_of(link)
    return [] if list(map(list, authors)) == link.get(ORIGIN, {}).get(_COPIED_FROM_GND) else authors


def meant_by(cited: Author, authors: Iterable[WorkAuthor]) -> list[WorkAuthor]:
    """Among the authors of one work, the same name is the same person."""
    return [
        author
        for author in authors
        if str(cited) in author.cited or (cited.gnd_id == author.gnd_id if cited.gnd_id else cited.name == author.name)
    ]


def without_echoes(
    links: Sequence[Statement], stored: Sequence[Statement], institution_id: int | None
) -> list[Statement]:
    """A program that sends back the authors that it has read says nothing new, even if it has changed the work."""
    authorship = authorship_of(stored)
    read = [(old, authorship.in_full(old, institution_id)) for old in stored]
    replaced = {old["record"] for old in stored if not cited_in(old)} - {link["record"] for link in links}

    def as_stored(link: Statement) -> Statement:
        for old, authors in read:
            if authors == authors_of(link) and old["record"] in (link["record"], *replaced):
                return with_authors(link, authors_of(old))
        return link

    return [link if link in stored else as_stored(link) for link in links]


def authors_of(link: Statement) -> list[Author]:
    first = Author(link.get("author", ""), link.get("author_gnd_id", ""))
    further = [_author_in(line) for line in link.get("further_authors", ())]
    return [author for author in (first, *further) if any(author)]


def with_authors(link: Statement, authors: Sequence[Author]) -> Statement:
    """The link with just these authors."""
    first, *further = authors or [Author("")]
    values = (first.name, first.gnd_id, [str(author) for author in further])
    return without(link, *_PARTS) | filled(dict(zip(_PARTS, values, strict=True)))


def clean_author(line: str) -> str:
    """A further author as typed, with the number checked and in the one spelling that is read back."""
    found = _TYPED.fullmatch(line)
    return str(Author(found[1].strip(), clean_number(found[2]))) if found else line


def _author_in(line: str) -> Author:
    found = _NUMBERED.fullmatch(line)
    return Author(found[1] or "", found[2]) if found else Author(line)


def _as_now(cited: Author, authors: Sequence[WorkAuthor]) -> Author:
    """A link keeps its spelling until the author's record gets another name or number."""
    for author in meant_by(cited, authors):
        now = Author(author.name, author.gnd_id)
        if author.cited.get(str(cited), str(now)) != str(now):
            return now
    return cited


def _distinct(authors: Iterable[Author]) -> list[Author]:
    return list(dict.fromkeys(authors))
