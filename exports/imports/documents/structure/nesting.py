"""How deep each heading and entry lies."""

from collections.abc import Hashable
from dataclasses import dataclass
from itertools import takewhile

from exports.imports.documents.structure.looks import CENTRED, NEAR, Type
from exports.imports.documents.structure.numbers import Number

DEEPEST = 40


@dataclass(slots=True)
class Node:
    is_heading: bool
    number: Number | None
    type: Type
    indent: int
    level: int = 0
    """As the document itself gives it."""
    group: int | None = None
    """The series of an entry that holds the following ones."""

    @property
    def rank(self) -> Hashable:
        """The same for those that stand on the same level."""
        if not self.is_heading:
            return self.group
        if self.number:
            return self.number.kind, self.number.closing.strip(".:"), len(self.number.path)
        return self.type, self.indent if self.indent == CENTRED else self.indent // NEAR


def depths_of(nodes: list[Node]) -> list[int]:
    """From 0."""
    path: list[Node] = []
    seen_above: set[tuple[Hashable, Hashable]] = set()
    depths = []
    for node, coming in zip(nodes, _coming_numbers(nodes), strict=True):
        floor = _depth_in_range(node.number if node.number or not node.is_heading else coming, path)
        depth = _depth_by_number(node, path[floor:])
        if depth is None:
            depth = (_depth_of_heading if node.is_heading else _depth_of_entry)(node, path[floor:], seen_above)
        depth += floor
        del path[min(depth, DEEPEST) :]
        if node.rank is not None:
            seen_above.update((above.rank, node.rank) for above in path if (node.rank, above.rank) not in seen_above)
        depths.append(len(path))
        path.append(node)
    return depths


def _coming_numbers(nodes: list[Node]) -> list[Number | None]:
    """For each, the number of the next entry."""
    found: list[Number | None] = []
    coming = None
    for node in reversed(nodes):
        found.append(coming)
        coming = coming if node.is_heading else node.number
    return found[::-1]


def _depth_in_range(number: Number | None, path: list[Node]) -> int:
    """A range holds its numbers, and so the headings that stand between them."""
    for depth in range(len(path), 0, -1):
        if number and (above := path[depth - 1].number) and above.until and number.lies_in(above):
            only_overlaps = depth == len(path) and number.path[-1] == above.until
            if not only_overlaps:
                return depth
    return 0


def _depth_by_number(node: Node, path: list[Node]) -> int | None:
    if not (number := node.number) or len(number.path) < 2:
        return None
    for depth in range(len(path), 0, -1):
        above = path[depth - 1]
        if not above.number:
            if above.is_heading and not node.is_heading:
                return None
        elif above.is_heading:
            if number.is_dotted and number.lies_in(above.number):
                is_direct = node.is_heading or len(number.path) == len(above.number.path) + 1
                is_of_its_own = depth < len(path) and path[depth].is_heading and not _is_sibling(number, path[depth])
                return depth if is_direct and (node.is_heading or not is_of_its_own) else None
        elif number.lies_in(above.number) and (not node.is_heading or number.is_dotted):
            return depth
    return None


def _is_sibling(number: Number, other: Node) -> bool:
    return other.number is not None and len(number.path) == len(other.number.path) and number.follows(other.number)


def _depth_of_entry(node: Node, path: list[Node], seen_above: set[tuple[Hashable, Hashable]]) -> int:
    for depth, above in enumerate(path):
        if above.is_heading:
            continue
        is_range = above.number is not None and bool(above.number.until) and not above.number.is_alone
        if above.group is None or above.group == node.group or (node.rank, above.rank) in seen_above:
            return depth
        if is_range and node.number:
            return depth
    return len(path)


def _depth_of_heading(node: Node, path: list[Node], seen_above: set[tuple[Hashable, Hashable]]) -> int:
    headings = list(takewhile(lambda above: above.is_heading, path))
    for depth, above in enumerate(headings):
        if node.level and above.level:
            if node.level <= above.level:
                return depth
        elif above.rank == node.rank and not _is_lesser_namesake(node, above):
            return depth
    depth = len(headings)
    while depth and _outranks(node, headings[depth - 1], seen_above):
        depth -= 1
    return depth


def _is_lesser_namesake(node: Node, above: Node) -> bool:
    """A new count from 1 in smaller type or further in, below a heading that is numbered in the same way."""
    is_lesser = above.type.stands_out_from(node.type) or node.indent > above.indent + NEAR >= NEAR
    return is_lesser and node.number is not None and not (above.number and node.number.follows(above.number))


def _outranks(node: Node, other: Node, seen_above: set[tuple[Hashable, Hashable]]) -> bool:
    if node.level and other.level:
        return False
    if (other.rank, node.rank) in seen_above:
        return False
    if (node.rank, other.rank) in seen_above:
        return True
    if node.number and other.number and node.number.kind == other.number.kind:
        return len(node.number.path) < len(other.number.path)
    if abs(node.type.size - other.type.size) > 0.5:
        return node.type.size > other.type.size
    if node.type != other.type:
        return node.type.stands_out_from(other.type) and not other.type.stands_out_from(node.type)
    is_new_count = node.number is not None and node.number.is_first
    return (
        not is_new_count
        and (node.indent < other.indent + NEAR or CENTRED in (node.indent, other.indent))
        and not (node.number and other.number)
    )
