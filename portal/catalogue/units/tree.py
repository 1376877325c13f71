"""The tree beside a unit: the path to it and a few neighbours at each step, however many siblings there are."""

from typing import NamedTuple
from urllib.parse import quote

from cataloguing.models.unit import UnitQuerySet
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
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
    units = gate.public_units()
    earlier, next_earlier = _first(NEIGHBOURS, units.siblings_before(unit))
    later, next_later = _first(NEIGHBOURS, units.siblings_after(unit))
    return _Slice([*reversed(earlier), unit.pk, *later], next_earlier, next_later)


def _first_children(unit: UnitInContext) -> _Slice:
    keys, next_later = _first(FIRST_CHILDREN, gate.public_units().children_of(unit.pk))
    return _Slice(keys, later=next_later)


def _first(count: int, units: UnitQuerySet) -> tuple[list[int], str]:
    """The keys of so many units, and the identifier of the next one if there is any."""
    identifiers = dict(units.values_list("pk", "identifier")[: count + 1])
    keys = list(identifiers)
    return keys[:count], identifiers[keys[count]] if len(keys) > count else ""


def _nodes(keys: list[int]) -> dict[int, OutlineNode]:
    parents, nodes = gate.public_units().parents_among(keys), {}
    for unit in describe(keys, Edition.PUBLIC):
        url = unit_url("", unit.identifier)
        nodes[unit.pk] = OutlineNode(str(unit), url, unit.date_text, f"{url}zweig/" if unit.pk in parents else "")
    return nodes


def _outline(parent: UnitInContext, part: _Slice, nodes: dict[int, OutlineNode]) -> Outline:
    def listing(identifier: str) -> str:
        return identifier and f"{unit_url('', parent.identifier)}?bei={quote(identifier)}#inhalt"

    return Outline([nodes[key] for key in part.keys if key in nodes], listing(part.earlier), listing(part.later))
