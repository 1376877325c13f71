"""Reading and rewriting the links to authority records in descriptions."""

from collections.abc import Iterable, Iterator, Mapping

from authority.description.headings import headings_of
from cataloguing.description.elements import LINK_ELEMENTS
from cataloguing.models import UnitDraft
from core.elements.declaration import Description


def linked_records(descriptions: Iterable[Description]) -> Iterator[int]:
    return (link["record"] for d in descriptions for name in LINK_ELEMENTS if name in d for link in d[name])


def missing_records(descriptions: Iterable[Description]) -> set[int]:
    """The linked records that have been merged away or deleted."""
    linked = set(linked_records(descriptions))
    return linked - headings_of(linked).keys()


def redirect_links(drafts: Iterable[UnitDraft], successors: Mapping[int, int]) -> None:
    for draft in drafts:
        for name in draft.description.keys() & LINK_ELEMENTS:
            links = draft.description[name]
            draft.description[name] = [s | {"record": successors.get(s["record"], s["record"])} for s in links]
