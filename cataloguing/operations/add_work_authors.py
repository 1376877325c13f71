"""Gives a link to a work from the GND the work's authors, so that its citation has them.

The link's `origin` notes them. They follow the work's number for as long as nobody has changed them.
"""

from collections.abc import Sequence

from authority.gnd.entities import AUTHORS
from authority.store.events import RecordsChanged
from authority.store.records import load_records
from cataloguing.description.works import Author, authors_of, with_authors
from cataloguing.usage.relinking import rewrite_links
from core.elements.declaration import ORIGIN, Description, Statement
from core.elements.statements import filled, without

_GIVEN = "gnd_authors"


def with_gnd_authors(links: Sequence[Statement], before: Sequence[Statement]) -> list[Statement]:
    """A unit's links to works, of which those to a work that it did not link `before` get the authors."""
    works = load_records({link["record"] for link in links} - {link["record"] for link in before})
    return [_following(link, works[link["record"]].from_gnd) if link["record"] in works else link for link in links]


def follow_gnd_authors(event: RecordsChanged) -> None:
    works = {
        new.pk: new.from_gnd for new, old in event.edits() if new.from_gnd.get(AUTHORS) != old.from_gnd.get(AUTHORS)
    }
    if works and not event.log.change_set.undoes_id:  # an undo puts the links back itself
        rewrite_links(event.log, works, lambda link: _following(link, works[link["record"]]))


def _following(link: Statement, from_gnd: Description) -> Statement:
    origin = dict(link.get(ORIGIN, {}))
    if authors_of(link) not in ([], [Author(*author) for author in origin.pop(_GIVEN, ())]):
        return link
    authors = [Author(author["text"], author.get("number", "")) for author in from_gnd.get(AUTHORS, ())]
    origin |= {_GIVEN: [list(author) for author in authors]} if authors else {}
    return without(with_authors(link, authors), ORIGIN) | filled({ORIGIN: origin})
