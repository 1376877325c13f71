"""Keeps other writers off what a change set in turns is working on, so that it can finish or be rolled back.

One change set at a time has holds. Besides the names of tracked kinds, they go by the names below.
"""

from collections.abc import Iterable, Mapping

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from pyroaring import BitMap

from core.db.prepared import Prepared, Slot
from core.errors import Conflict
from core.models import ChangeSet, Hold

SCOPES = "scopes"
"""Collections in which nobody else may write."""
REACH = "reach"
"""Collections in which it writes. They cannot be delivered meanwhile."""


def new(kind: str) -> str:
    """Objects that it has made, and that a rollback could not remove if others linked to them."""
    return f"new {kind}"


class Held(Conflict):
    """It names no subject and no person, since the work may be another institution's."""

    def __init__(self, holder: ChangeSet) -> None:
        message = _(
            "A long job is in the way (kind of change: “%(action)s”), so nothing was done. "
            "Try again when it has finished."
        )
        super().__init__(message % {"action": holder.summary})
        self.holder = holder


@Prepared
def _holds(kinds: Slot, apart_from: Slot) -> QuerySet[Hold]:
    return Hold.objects.filter(kind__in=kinds).exclude(change_set=apart_from).select_related("change_set")


def holder_of(wanted: Mapping[str, Iterable[int | None]], *, apart_from: int = 0) -> ChangeSet | None:
    """`wanted` are keys by the name of a hold. They are only looked at if there is such a hold."""
    for hold in _holds(list(wanted), apart_from):
        if BitMap.deserialize(bytes(hold.keys)).intersect(BitMap(filter(None, wanted[hold.kind]))):
            return hold.change_set
    return None


def refuse_if_held(wanted: Mapping[str, Iterable[int | None]], *, apart_from: int = 0) -> None:
    if holder := holder_of(wanted, apart_from=apart_from):
        raise Held(holder)


def refuse_if_anything_is_held(*, apart_from: int = 0) -> None:
    if hold := Hold.objects.exclude(change_set=apart_from).select_related("change_set").defer("keys").first():
        raise Held(hold.change_set)


def save(change_set: ChangeSet, kind: str, keys: BitMap) -> None:
    keys.run_optimize()
    change_set.holds.update_or_create(kind=kind, defaults={"keys": keys.serialize()})
