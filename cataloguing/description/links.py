"""Reading and rewriting the links to authority records in descriptions."""

from collections.abc import Iterable, Iterator

from cataloguing.description.elements import LINK_ELEMENTS
from core.elements.declaration import Description


def linked_records(descriptions: Iterable[Description]) -> Iterator[int]:
    return (link["record"] for d in descriptions for name in LINK_ELEMENTS if name in d for link in d[name])
