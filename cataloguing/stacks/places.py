"""The tree of an institution's places. It is small, and so is read whole."""

from collections import defaultdict
from functools import cached_property

from cataloguing.models.stacks import StoragePlace
from core.text.folding import sort_key

SEPARATOR = ", "


class Places:
    def __init__(self, institution_id: int) -> None:
        self.by_pk = {place.pk: place for place in StoragePlace.objects.filter(institution=institution_id)}

    def line(self, pk: int | None) -> list[StoragePlace]:
        """From the building down to this place."""
        line = []
        while pk:
            line.append(self.by_pk[pk])
            pk = line[-1].parent_id
        return line[::-1]

    def text(self, pk: int | None) -> str:
        """As a unit's `location` says it."""
        return SEPARATOR.join(place.name for place in self.line(pk))

    def children(self, pk: int | None) -> list[StoragePlace]:
        """By name, with shelf 2 before shelf 10. Those of None are the topmost."""
        return self._children.get(pk, [])

    def below(self, pk: int | None) -> list[StoragePlace]:
        """As one walks through the stacks: each place before those in it."""
        found, waiting = [], self.children(pk)[::-1]
        while waiting:
            found.append(waiting.pop())
            waiting += reversed(self.children(found[-1].pk))
        return found

    def branch(self, pk: int) -> list[int]:
        """The keys of a place and of all in it."""
        return [pk, *(place.pk for place in self.below(pk))]

    @cached_property
    def _children(self) -> dict[int | None, list[StoragePlace]]:
        children = defaultdict(list)
        for place in sorted(self.by_pk.values(), key=lambda place: (sort_key(place.name), place.pk)):
            children[place.parent_id].append(place)
        return children
