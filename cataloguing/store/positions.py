"""Positions among siblings. They have gaps, so that placing a unit nearly always writes that unit alone."""

from collections.abc import Collection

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
    ahead = (place for place in (own.after(after) if after else own.children(parent_id)) if place.pk not in leaving)
    if after is None:
        first = next((place.position for place in ahead), GAP * (count + 1))
        return range(first - GAP * count, first, GAP), []
    crowded: list[int] = []
    step = GAP
    for _parent, position, pk in ahead:
        room = (position - after.position) // (count + len(crowded) + 1)
        if room >= (_LEAST_STEP_AFTER_SHIFTING if crowded else 1):
            step = min(room, _STEP_BETWEEN)
            break
        crowded.append(pk)
    places = range(after.position + step, after.position + step * (count + len(crowded) + 1), step)
    units = own.load(crowded)
    shifted = [units[pk].draft() for pk in crowded]
    for draft, position in zip(shifted, places[count:], strict=True):
        draft.position = position
    return places[:count], shifted
