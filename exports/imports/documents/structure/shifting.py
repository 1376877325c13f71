"""Entries that the archivist has moved a level in or out. Each takes along what lies in it."""

from exports.imports.documents.structure.nesting import DEEPEST


def shift(depths: list[int], places: list[int], step: int) -> bool:
    """Changes the depths, and says whether any entry could move."""
    end, has_moved, unmoved = 0, False, set()
    for place in places:
        if place < end:
            continue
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
