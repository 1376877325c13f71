"""A link to a work that comes from the GND gets the work's authors, so that its citation has them.

The link's `origin` notes them. They follow the work's number for as long as nobody has changed them.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from django.dispatch import receiver
from django.utils.translation import gettext_noop

from authority.gnd.entities import AUTHORS
from authority.models import RecordDraft
from authority.store.records import load_records
from authority.store.signals import records_saved
from cataloguing.description.works import Author, authors_of, with_authors
from cataloguing.matching.links import rewrite_links
from core.accounts.rights import SYSTEM, Right
from core.elements.declaration import ORIGIN, Description, Statement
from core.history.recording import changing

_GIVEN = "gnd_authors"


def with_gnd_authors(links: Sequence[Statement], before: Sequence[Statement]) -> list[Statement]:
    """A unit's links to works, of which those to a work that it did not link `before` get the authors."""
    works = load_records({link["record"] for link in links} - {link["record"] for link in before})
    return [_following(link, works[link["record"]].from_gnd) if link["record"] in works else link for link in links]


@receiver(records_saved)
def _follow_the_gnd(drafts: Sequence[RecordDraft], before: Mapping[int, RecordDraft], **_signal: Any) -> None:
    known = (draft for draft in drafts if draft.pk in before)
    works = {d.pk: d.from_gnd for d in known if d.from_gnd.get(AUTHORS) != before[d.pk].from_gnd.get(AUTHORS)}
    if works:
        with changing(SYSTEM, gettext_noop("Refreshed from the GND"), Right.DESCRIBE) as log:
            if not log.change_set.undoes_id:  # an undo puts the links back itself
                rewrite_links(log, works, lambda link: _following(link, works[link["record"]]))


def _following(link: Statement, from_gnd: Description) -> Statement:
    origin = dict(link.get(ORIGIN, {}))
    if authors_of(link) not in ([], [Author(*author) for author in origin.pop(_GIVEN, ())]):
        return link
    authors = [Author(author["text"], author.get("number", "")) for author in from_gnd.get(AUTHORS, ())]
    origin |= {_GIVEN: [list(author) for author in authors]} if authors else {}
    parts = {part: value for part, value in with_authors(link, authors).items() if part != ORIGIN}
    return parts | ({ORIGIN: origin} if origin else {})
