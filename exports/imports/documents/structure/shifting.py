"""Entries that the archivist has moved a level in or out. Each takes along what lies in it."""

from typing import Any, NamedTuple

from exports.imports.documents.structure.nesting import DEEPEST


class Shift(NamedTuple):
    lines: list[int]
    rule: dict[str, Any]
    """Its `step`, and the `depth` of those that it moves."""
    example: int | None
    """The line that was corrected. A layout's rule has none."""


def carry_out(shift: Shift, depths: list[int], place_of: dict[int, int]) -> bool:
    """Only those move that lie as deep as the example. The rule keeps that depth for a layout.

    Where all its siblings look alike, they have nothing to go into, and the example moves alone.
    """
    if shift.example in place_of:
        shift.rule["depth"] = depths[place_of[shift.example]]
    places = sorted({place_of[line] for line in shift.lines if line in place_of})
    if _move(depths, [place for place in places if depths[place] == shift.rule.get("depth")], shift.rule["step"]):
        return True
    return shift.example in place_of and _move(depths, [place_of[shift.example]], shift.rule["step"])


def _move(depths: list[int], places: list[int], step: int) -> bool:
    """Changes the depths, and says whether any entry could move."""
    has_moved, unmoved = False, set()
    for place in places:
        depth, end = depths[place], place + 1
        while end < len(depths) and depths[end] > depth:
            end += 1
        has_sibling_before = place > 0 and depths[place - 1] >= depth and (place, depth) not in unmoved
        if has_sibling_before and max(depths[place:end]) < DEEPEST if step > 0 else depth > 0:
            depths[place:end] = [each + step for each in depths[place:end]]
            has_moved = True
        else:
            # Alike entries stay siblings: the next must not go into this one.
            unmoved.add((end, depth))
    return has_moved


def parents_of(depths: list[int]) -> list[int | None]:
    """By their places in the list."""
    parents: list[int | None] = []
    path: list[tuple[int, int]] = []
    for place, depth in enumerate(depths):
        while path and path[-1][1] >= depth:
            path.pop()
        parents.append(path[-1][0] if path else None)
        path.append((place, depth))
    return parents
