"""Positions among siblings. They have gaps, so that placing a unit nearly always writes that unit alone."""

from collections.abc import Collection, Iterable

from cataloguing.models import Unit, UnitDraft
from cataloguing.review.own_version import ACCEPTED, OwnVersion

GAP = 1 << 32
# Units are mostly added one after the other, so a small step leaves room for many more before the next sibling.
_STEP_BETWEEN = 1 << 16
# Well below that step, so that a crowd finds room among the next few siblings and does not push all of them along.
_LEAST_STEP_AFTER_SHIFTING = 1 << 8


def at_end(parent_id: int | None, count: int, own: OwnVersion = ACCEPTED) -> range:
    last = next((place.position for place in own.children(parent_id, backwards=True, most=1)), 0)
    return range(last + GAP, last + GAP * (count + 1), GAP)


def make_room(
    parent_id: int | None, after: Unit | None, count: int, *, leaving: Collection[int] = (), own: OwnVersion = ACCEPTED
) -> tuple[range, list[UnitDraft]]:
    """Positions right behind `after`, or in front of all if it is None, and the siblings that must shift for them.

    `leaving` are the units that are being moved: their present positions are no obstacle.
    """
    following = own.after(after) if after else own.children(parent_id)
    ahead = ((place.pk, place.position) for place in following if place.pk not in leaving)
    places, crowded = room_between(after.position if after else None, ahead, count)
    units = own.load(crowded)
    shifted = [units[pk].draft() for pk in crowded]
    for draft, position in zip(shifted, places[count:], strict=True):
        draft.position = position
    return places[:count], shifted


def room_between(after: int | None, ahead: Iterable[tuple[int, int]], count: int) -> tuple[range, list[int]]:
    """Positions for `count` rows and then for those that must shift, with the keys of the latter.

    `ahead` gives the key and position of each row that follows the position `after`.
    """
    if after is None:
        first = next((place for _pk, place in ahead), GAP * (count + 1))
        return range(first - GAP * count, first, GAP), []
    crowded: list[int] = []
    step = GAP
    for pk, position in ahead:
        room = (position - after) // (count + len(crowded) + 1)
        if room >= (_LEAST_STEP_AFTER_SHIFTING if crowded else 1):
            step = min(room, _STEP_BETWEEN)
            break
        crowded.append(pk)
    return range(after + step, after + step * (count + len(crowded) + 1), step), crowded
