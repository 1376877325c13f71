"""A new order among siblings is a proposal for each unit that moves. They are shown and decided on as one."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from django.db.models import QuerySet

from cataloguing.models import Unit
from cataloguing.review.own_version import ACCEPTED, OwnVersion
from core.db.bulk import among
from core.models import Proposal

_MOST_ROWS = 200


class Row(NamedTuple):
    number: int
    former: int | None
    """None for one that comes from elsewhere."""
    unit: Unit
    has_own_card: bool
    """More was proposed for it, so it takes its place only when that is accepted."""


class NewOrder(NamedTuple):
    parent: Unit
    rows: list[Row]
    """From the first that changes to the last."""
    more: int


def reorderings_in(proposals: QuerySet[Proposal]) -> dict[int, list[int]]:
    """For the key of each proposal that is part of a new order, the keys of all its parts."""
    moves = [one for one in proposals.filter(is_move=True).order_by("pk").iterator(500) if one.is_reordering]
    if not moves:
        return {}
    units = Unit.objects.filter(pk__in=among(one.object_id for one in moves))
    places = set(units.values_list("pk", "parent", "institution"))
    parts = defaultdict(list)
    for one in moves:
        if (one.object_id, parent := one.after["parent_id"], one.owner) in places:
            parts[one.author_id, parent, bool(one.returned_by)].append(one.pk)
    return {pk: pks for pks in parts.values() if len(pks) > 1 for pk in pks}


def with_their_orders(pks: Iterable[int], reorderings: dict[int, list[int]]) -> list[int]:
    firsts = dict.fromkeys(reorderings.get(pk, [pk])[0] for pk in pks)
    return [pk for first in firsts for pk in reorderings.get(first, [first])]


def new_order(proposals: Sequence[Proposal]) -> NewOrder:
    """As its author sees it."""
    proposal, parts = proposals[0], {one.object_id for one in proposals}
    own, parent = OwnVersion(proposal.author), Unit.objects.get(pk=proposal.after["parent_id"])
    former = {pk: number for number, pk in enumerate(ACCEPTED.child_pks(parent.pk), 1)}
    order = list(enumerate(own.child_pks(parent.pk), 1))
    moved = [number for number, pk in order if former.get(pk) != number]
    stretch = order[moved[0] - 1 : moved[-1]] if moved else []
    units = own.load(pk for _number, pk in stretch[:_MOST_ROWS])
    rows = [
        Row(number, former.get(pk), units[pk], units[pk].awaits_review and pk not in parts)
        for number, pk in stretch[:_MOST_ROWS]
        if pk in units
    ]
    return NewOrder(parent, rows, len(stretch) - len(rows))
