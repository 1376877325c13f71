"""The public collections under the headings of their archives' tectonics."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple
from urllib.parse import urlencode

from cataloguing.search.facets import Facets
from cataloguing.search.terms import Key
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.elements.declaration import first_text
from core.text.prose import prose_text


class Holding(NamedTuple):
    unit: UnitInContext
    size: int
    """The public units below it."""

    @property
    def summary(self) -> str:
        return prose_text(first_text(self.unit.description, "contents"))


@dataclass(eq=False)
class HoldingGroup:
    path: tuple[str, ...] = ()
    collections: list[UnitInContext] = field(default_factory=list)
    groups: dict[str, "HoldingGroup"] = field(default_factory=dict)

    @property
    def query(self) -> str:
        return urlencode({"gruppe": self.path}, doseq=True)

    def below(self, path: Sequence[str]) -> "HoldingGroup | None":
        group = self
        for name in path:
            if name not in group.groups:
                return None
            group = group.groups[name]
        return group

    def walk(self) -> Iterator["HoldingGroup"]:
        waiting = [self]
        while waiting:
            yield (group := waiting.pop())
            waiting += reversed(group.groups.values())

    def all_collections(self) -> list[UnitInContext]:
        return [collection for group in self.walk() for collection in group.collections]


def collection_keys() -> list[int]:
    return list(
        gate.public_units().collections().order_by("institution", "position", "pk").values_list("pk", flat=True)
    )


def tectonics() -> HoldingGroup:
    """Headings stand in the order of their first collections. Among several institutions each is a heading."""
    collections, top = describe(collection_keys(), Edition.PUBLIC), HoldingGroup()
    are_several = len({collection.institution.pk for collection in collections}) > 1
    for collection in collections:
        group, headings = top, [heading["text"] for heading in collection.get("tectonics")]
        for name in [collection.institution.name, *headings] if are_several else headings:
            group = group.groups.setdefault(name, HoldingGroup((*group.path, name)))
        group.collections.append(collection)
    return top


def with_sizes(collections: Sequence[UnitInContext], facets: Facets) -> list[Holding]:
    sizes = facets.counts_for(Key.COLLECTION, (collection.pk for collection in collections))
    return [Holding(collection, max(sizes[collection.pk] - 1, 0)) for collection in collections]
