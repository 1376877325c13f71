"""Where a record and its related parties lie in the drawing of its relations."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.text import Truncator

from authority.relations import Related

WIDTH, _BOX_WIDTH, _BOX_HEIGHT, _ROW = 800, 236, 44, 54
_MOST_PARTIES, _LONGEST_LABEL = 24, 31


@dataclass(frozen=True)
class Node:
    """A party with all its roles. `x` and `y` are its box's corner, and `edge` is the path from the centre to it."""

    related: Related
    roles: str
    x: int
    y: int
    edge: str

    @property
    def label(self) -> str:
        return shortened(self.related.other.name if self.related.other else self.related.name)

    @property
    def role_label(self) -> str:
        return shortened(self.roles)


@dataclass(frozen=True)
class Graph:
    label: str
    nodes: list[Node]
    left_out: int
    height: int
    x: int
    y: int
    width: int = WIDTH
    box_width: int = _BOX_WIDTH
    box_height: int = _BOX_HEIGHT


def shortened(text: str) -> str:
    return Truncator(text).chars(_LONGEST_LABEL)


def graph_of(name: str, relations: Sequence[Related]) -> Graph:
    """The record stands in the middle, between two columns of parties, so that no two labels ever overlap."""
    parties: dict[object, list[Related]] = {}
    for related in relations:
        parties.setdefault(related.other or (related.name, related.url), []).append(related)
    drawn = list(parties.values())[:_MOST_PARTIES]
    rows = (len(drawn) + 1) // 2
    height = max(rows, 1) * _ROW
    nodes = [*_column(drawn[:rows], height, is_left=False), *_column(drawn[rows:], height, is_left=True)]
    corner = (WIDTH - _BOX_WIDTH) // 2, (height - _BOX_HEIGHT) // 2
    return Graph(shortened(name), nodes, len(parties) - len(drawn), height, *corner)


def _column(parties: Sequence[list[Related]], height: int, *, is_left: bool) -> list[Node]:
    x = 1 if is_left else WIDTH - _BOX_WIDTH - 1
    start = (WIDTH - _BOX_WIDTH) // 2 if is_left else (WIDTH + _BOX_WIDTH) // 2
    end, middle = x + _BOX_WIDTH if is_left else x, height // 2
    bend, nodes = (start + end) // 2, []
    for row, relations in enumerate(parties):
        y = (height - len(parties) * _ROW) // 2 + row * _ROW + _ROW // 2
        roles = ", ".join(dict.fromkeys(related.role.label for related in relations))
        edge = f"M{start} {middle}C{bend} {middle} {bend} {y} {end} {y}"
        nodes.append(Node(relations[0], roles, x, y - _BOX_HEIGHT // 2, edge))
    return nodes
