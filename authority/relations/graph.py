"""Computes the layout of the drawing of a record's relations."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from authority.gnd.relations import GndRelation
from authority.relations.roles import Related

WIDTH, _BOX_WIDTH, _BOX_HEIGHT, _ROW = 800, 236, 44, 54
_MOST_PARTIES = 24


class GraphParty(NamedTuple):
    """`pk` is that of its record, if it has one."""

    name: str
    pk: int | None


@dataclass(frozen=True)
class GraphNode:
    """A party with all its roles. `x` and `y` are its box's corner, and `edge` is the path from the centre to it."""

    party: GraphParty
    roles: str
    x: int
    y: int
    edge: str


@dataclass(frozen=True)
class Graph:
    label: str
    nodes: list[GraphNode]
    left_out: int
    height: int
    x: int
    y: int
    width: int = WIDTH
    box_width: int = _BOX_WIDTH
    box_height: int = _BOX_HEIGHT


def graph_of(name: str, relations: Sequence[Related], from_gnd: Sequence[GndRelation] = ()) -> Graph:
    """The record stands in the middle, between two columns of parties, so that no two labels ever overlap."""
    parties = _roles_by_party(relations, from_gnd)
    drawn = list(parties.items())[:_MOST_PARTIES]
    rows = (len(drawn) + 1) // 2
    height = max(rows, 1) * _ROW
    nodes = [*_column(drawn[:rows], height, is_left=False), *_column(drawn[rows:], height, is_left=True)]
    corner = (WIDTH - _BOX_WIDTH) // 2, (height - _BOX_HEIGHT) // 2
    return Graph(name, nodes, len(parties) - len(drawn), height, *corner)


def _roles_by_party(relations: Sequence[Related], from_gnd: Sequence[GndRelation]) -> dict[GraphParty, list[str]]:
    """What was entered here comes first, and what only the GND says is marked so."""
    parties: dict[GraphParty, list[str]] = {}
    for related in relations:
        party = GraphParty(related.other.name, related.other.pk) if related.other else GraphParty(related.name, None)
        parties.setdefault(party, []).append(related.role.label)
    for stated in from_gnd:
        party = GraphParty(stated.record.name, stated.record.pk) if stated.record else GraphParty(stated.name, None)
        if stated.role not in parties.setdefault(party, []):
            parties[party].append(f"{stated.role} (GND)")
    return parties


def _column(parties: Sequence[tuple[GraphParty, list[str]]], height: int, *, is_left: bool) -> list[GraphNode]:
    x = 1 if is_left else WIDTH - _BOX_WIDTH - 1
    start = (WIDTH - _BOX_WIDTH) // 2 if is_left else (WIDTH + _BOX_WIDTH) // 2
    end, middle = x + _BOX_WIDTH if is_left else x, height // 2
    bend, nodes = (start + end) // 2, []
    for row, (party, roles) in enumerate(parties):
        y = (height - len(parties) * _ROW) // 2 + row * _ROW + _ROW // 2
        edge = f"M{start} {middle}C{bend} {middle} {bend} {y} {end} {y}"
        nodes.append(GraphNode(party, ", ".join(dict.fromkeys(roles)), x, y - _BOX_HEIGHT // 2, edge))
    return nodes
