"""Every way of walking the tree of units, as methods of any query set of them.

A walk sees only the units of the query set that it starts from, so the public side starts from the gate's.
"""

from collections import defaultdict
from collections.abc import Iterable
from operator import itemgetter
from typing import TYPE_CHECKING, NamedTuple, Self

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.db.bulk import among

if TYPE_CHECKING:
    from cataloguing.models import Unit
    from cataloguing.visibility.reading import UnitInContext


def path_step(pk: int) -> str:
    return f"{pk:x}/"


def pks_on(path: str) -> list[int]:
    """The keys of a unit's ancestors from the collection down, and then its own."""
    return [int(step, 16) for step in path.split("/")[:-1]]


class Place(NamedTuple):
    """Where a unit stands among its siblings."""

    parent_id: int | None
    position: int
    pk: int


class TreeQuerySet(QuerySet["Unit"]):
    def collections(self) -> Self:
        return self.filter(parent=None)

    def in_order(self) -> Self:
        """The order among siblings."""
        return self.order_by("position", "pk")

    def children_of(self, pk: int | None) -> Self:
        return self.filter(parent=pk).in_order()

    def parents_among(self, pks: Iterable[int]) -> set[int]:
        return set(self.with_children().filter(pk__in=among(list(pks))).values_list("pk", flat=True))

    def with_children(self) -> Self:
        """Unlike counting, it stops at the first child."""
        return self.filter(Exists(self.filter(parent=OuterRef("pk"))))

    def siblings_before(self, unit: "Unit | UnitInContext | Place") -> Self:
        """The nearest first. The bound on the position alone lets the database start at the unit in its index."""
        earlier = Q(position__lt=unit.position) | Q(pk__lt=unit.pk)
        return self.children_of(unit.parent_id).filter(earlier, position__lte=unit.position).reverse()

    def siblings_after(self, unit: "Unit | UnitInContext | Place") -> Self:
        later = Q(position__gt=unit.position) | Q(pk__gt=unit.pk)
        return self.children_of(unit.parent_id).filter(later, position__gte=unit.position)

    def index_of(self, unit: "Unit | UnitInContext | Place") -> int:
        """Its place among its siblings, counted from 0."""
        return self.siblings_before(unit).count()

    def branch(self, top: "Unit") -> Self:
        """One unit and all below it, as a range of paths."""
        return self.filter(path__gte=top.path, path__lt=f"{top.path}~")

    def pks_below(self, pks: Iterable[int]) -> list[int]:
        """All below any number of units. It takes a query for each level, where `branch` takes one for each unit."""
        found: dict[int, None] = {}
        level = list(pks)
        while level:
            children = self.filter(parent__in=among(level)).order_by("parent_id", "position", "pk")
            level = [pk for pk in children.values_list("pk", flat=True) if pk not in found]
            found |= dict.fromkeys(level)
        return list(found)

    def document_order(self, top: "Unit") -> list[int]:
        """The keys of a branch as a finding aid lists them. A unit outside the query set is left out with all below."""
        return in_document_order(self.branch(top).values_list("parent", "position", "pk"), top.pk)


def in_document_order(places: Iterable[tuple[int | None, int, int]], top: int) -> list[int]:
    """Of the units at these places, those that can be reached from `top`."""
    children, waiting = defaultdict(list), []
    for parent, _position, pk in sorted(places, key=itemgetter(1, 2)):
        children[parent].append(pk)
        if pk == top:
            waiting.append(pk)
    order = []
    while waiting:
        pk = waiting.pop()
        order.append(pk)
        waiting += reversed(children.get(pk, ()))
    return order
