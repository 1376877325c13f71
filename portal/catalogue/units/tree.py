"""The tree beside a unit: the path to it and a few neighbours at each step, however many siblings there are."""

from collections.abc import Iterable
from typing import NamedTuple
from urllib.parse import quote

from django.db.models import Exists, OuterRef, Q

from cataloguing.models.unit import UnitQuerySet
from cataloguing.visibility import gate
from cataloguing.visibility.reading import Edition, UnitInContext, describe
from core.db.bulk import among
from portal.addresses import unit_url
from portal.catalogue.outline import Outline, OutlineNode

NEIGHBOURS, FIRST_CHILDREN, CHILDREN_A_PAGE = 7, 20, 50
_FEW_SIBLINGS = 64
"""Fewer than these are read at once, which saves two queries."""


class _Slice(NamedTuple):
    """`earlier` and `later` are the identifiers of the next siblings outside it."""

    keys: list[int]
    earlier: str = ""
    later: str = ""


def children_of(pk: int) -> UnitQuerySet:
    return gate.public_units().filter(parent=pk).in_order()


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
    child = children_of(parent.pk).filter(identifier=identifier).values_list("pk", "position").first()
    return children_of(parent.pk).filter(_before(*child)).count() // CHILDREN_A_PAGE + 1 if child else 1


def with_children(keys: Iterable[int]) -> set[int]:
    units = gate.public_units()
    return set(
        units.filter(Exists(units.filter(parent=OuterRef("pk"))), pk__in=among(list(keys))).values_list("pk", flat=True)
    )


def _before(pk: int, position: int) -> Q:
    return Q(position__lte=position) & (Q(position__lt=position) | Q(pk__lt=pk))


def _around(unit: UnitInContext) -> _Slice:
    assert unit.parent
    siblings, own = children_of(unit.parent.pk).values_list("pk", "identifier"), (unit.pk, unit.identifier)
    if len(first := list(siblings[:_FEW_SIBLINGS])) < _FEW_SIBLINGS and own in first:
        earlier, onwards = first[: first.index(own)][::-1], first[first.index(own) :]
    else:
        position = siblings.filter(pk=unit.pk).values_list("position", flat=True).first() or 0
        earlier = list(siblings.filter(_before(unit.pk, position)).reverse()[: NEIGHBOURS + 1])
        onwards = list(siblings.filter(~_before(unit.pk, position), position__gte=position)[: NEIGHBOURS + 2])
    keys = [pk for pk, _identifier in (*earlier[:NEIGHBOURS][::-1], *onwards[: NEIGHBOURS + 1])]
    return _Slice(keys, _identifier_at(earlier, NEIGHBOURS), _identifier_at(onwards, NEIGHBOURS + 1))


def _first_children(unit: UnitInContext) -> _Slice:
    rows = list(children_of(unit.pk).values_list("pk", "identifier")[: FIRST_CHILDREN + 1])
    return _Slice([pk for pk, _identifier in rows[:FIRST_CHILDREN]], later=_identifier_at(rows, FIRST_CHILDREN))


def _identifier_at(rows: list[tuple[int, str]], place: int) -> str:
    return rows[place][1] if place < len(rows) else ""


def _nodes(keys: list[int]) -> dict[int, OutlineNode]:
    parents, nodes = with_children(keys), {}
    for unit in describe(keys, Edition.PUBLIC):
        url = unit_url("", unit.identifier)
        nodes[unit.pk] = OutlineNode(str(unit), url, unit.date_text, f"{url}zweig/" if unit.pk in parents else "")
    return nodes


def _outline(parent: UnitInContext, part: _Slice, nodes: dict[int, OutlineNode]) -> Outline:
    def listing(identifier: str) -> str:
        return identifier and f"{unit_url('', parent.identifier)}?bei={quote(identifier)}#inhalt"

    return Outline([nodes[key] for key in part.keys if key in nodes], listing(part.earlier), listing(part.later))
