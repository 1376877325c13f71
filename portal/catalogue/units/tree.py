"""The tree beside a unit: the path to it and a few neighbours at each step, however many siblings there are."""

from typing import NamedTuple
from urllib.parse import quote

from django.db.models import QuerySet

from cataloguing.models import Unit
from cataloguing.tree.walking import Place
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.prepared import Prepared, Slot
from portal.addresses import unit_url
from portal.catalogue.outline import Outline, OutlineNode

NEIGHBOURS, FIRST_CHILDREN, CHILDREN_A_PAGE = 7, 20, 50


class _Slice(NamedTuple):
    """`earlier` and `later` are the identifiers of the next siblings outside it."""

    keys: list[int]
    earlier: str = ""
    later: str = ""


def tree_to(unit: UnitInContext) -> Outline:
    path = [*unit.ancestors, unit]
    slices = [*map(_around, path[1:]), _first_children(unit)]
    nodes = _nodes([path[0].pk, *(key for part in slices for key in part.keys)])
    for parent, part in zip(path, slices, strict=True):
        if part.keys and parent.pk in nodes:
            nodes[parent.pk].below = _outline(parent, part, nodes)
    if unit.pk in nodes:
        nodes[unit.pk].is_current = True
    return nodes.get(path[0].pk, OutlineNode("", "")).below or Outline()


def branch_of(unit: UnitInContext) -> Outline:
    part = _first_children(unit)
    return _outline(unit, part, _nodes(part.keys))


def page_with(parent: UnitInContext, identifier: str) -> int:
    """The page of a unit's contents on which this child stands."""
    units = gate.public_units()
    child = units.children_of(parent.pk).filter(identifier=identifier).first()
    return units.index_of(child) // CHILDREN_A_PAGE + 1 if child else 1


def _around(unit: UnitInContext) -> _Slice:
    """Read outwards from the unit, so that no sibling has to be counted or skipped."""
    place = Place(unit.parent_id, unit.position, unit.pk)
    earlier, next_earlier = _first(NEIGHBOURS, _siblings_before, *place)
    later, next_later = _first(NEIGHBOURS, _siblings_after, *place)
    return _Slice([*reversed(earlier), unit.pk, *later], next_earlier, next_later)


def _first_children(unit: UnitInContext) -> _Slice:
    keys, next_later = _first(FIRST_CHILDREN, _children, unit.pk)
    return _Slice(keys, later=next_later)


def _first(count: int, units: Prepared[tuple[int, str]], *arguments: int | None) -> tuple[list[int], str]:
    """The keys of so many units, and the identifier of the next one if there is any."""
    identifiers = dict(units.sliced(range(count + 1), *arguments))
    keys = list(identifiers)
    return keys[:count], identifiers[keys[count]] if len(keys) > count else ""


@Prepared
def _siblings_before(*place: Slot) -> QuerySet[Unit, tuple[int, str]]:
    return gate.public_units().siblings_before(Place(*place)).values_list("pk", "identifier")


@Prepared
def _siblings_after(*place: Slot) -> QuerySet[Unit, tuple[int, str]]:
    return gate.public_units().siblings_after(Place(*place)).values_list("pk", "identifier")


@Prepared
def _children(parent: Slot) -> QuerySet[Unit, tuple[int, str]]:
    return gate.public_units().children_of(parent).values_list("pk", "identifier")


@Prepared
def _parents_among(keys: Slot) -> QuerySet[Unit, int]:
    return gate.public_units().with_children().filter(pk__in=keys).values_list("pk", flat=True)


def _nodes(keys: list[int]) -> dict[int, OutlineNode]:
    parents, nodes = set(_parents_among(keys)), {}
    for unit in describe(keys, Edition.PUBLIC):
        url = unit_url("", unit.identifier)
        nodes[unit.pk] = OutlineNode(str(unit), url, unit.date_text, f"{url}zweig/" if unit.pk in parents else "")
    return nodes


def _outline(parent: UnitInContext, part: _Slice, nodes: dict[int, OutlineNode]) -> Outline:
    def listing(identifier: str) -> str:
        return identifier and f"{unit_url('', parent.identifier)}?bei={quote(identifier)}#inhalt"

    return Outline([nodes[key] for key in part.keys if key in nodes], listing(part.earlier), listing(part.later))
