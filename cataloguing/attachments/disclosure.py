"""Whether released pages would become public, or public sooner, by a move, an undo or a restoring."""

from collections.abc import Collection, Mapping
from typing import Any

from django.db.models import Max

from cataloguing.models import Attachment, Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.tree.walking import pks_on
from cataloguing.visibility.closure import NEVER, today
from core.db.bulk import among
from core.history.kinds import State
from core.models import Change

_DECIDING_FOR_UNITS = ("parent_id", "audience", "closure")


def last_day_unseen(unit: Unit) -> int:
    """The last day on which the gate passes none of its pages; 0 if that is over."""
    day = max(unit.hidden_until, unit.closed_until)
    return day if day >= today() else 0


def shows_sooner(unit: Unit, *, than: Unit) -> bool:
    return last_day_unseen(unit) < last_day_unseen(than)


def disclosed_unasked(kind: str, states: Mapping[int, State], undone: int | None) -> set[int]:
    """Of the pages that the history gives back to a unit, those that it would show sooner than they are shown now.

    A page is not among them if all that decides on this is still as it was when the page left. `undone` is the change
    set that is taken back; without one they come from the trash.
    """
    wanted = {pk: state["unit_id"] for pk, state in states.items() if state.get("is_public")}
    present = Attachment.objects.filter(pk__in=among(wanted)).values_list("pk", "unit", "is_public")
    now = {pk: (unit, is_released) for pk, unit, is_released in present}
    if not (arriving := {pk: unit for pk, unit in wanted.items() if pk not in now or now[pk][0] != unit}):
        return set()
    concerned = Unit.stored.filter(pk__in=among({*arriving.values(), *(unit for unit, _released in now.values())}))
    units = {unit.pk: unit for unit in concerned.only("path", "hidden_until", "closed_until")}
    leavings = Change.objects.filter(kind=kind, object_id__in=among(arriving))
    leavings = leavings.filter(change_set=undone) if undone else leavings.filter(action=Change.Action.DELETE)
    left = [last for _pk, last in leavings.values_list("object_id").annotate(Max("pk"))] or [0]
    above = {pk for unit in units.values() for pk in pks_on(unit.path)}
    changed_units = _changed_since(min(left), UNIT, above, _DECIDING_FOR_UNITS)
    changed_pages = _changed_since(max(left), kind, arriving, ("is_public",))

    def is_disclosed(pk: int, there: Unit) -> bool:
        here, is_released = (units[now[pk][0]], now[pk][1]) if pk in now else (there, False)
        is_sooner = last_day_unseen(there) < (last_day_unseen(here) if is_released else NEVER)
        is_as_it_was = pk not in changed_pages and changed_units.isdisjoint(pks_on(here.path) + pks_on(there.path))
        return is_sooner and not is_as_it_was

    return {pk for pk, unit in arriving.items() if unit in units and is_disclosed(pk, units[unit])}


def _changed_since(change: int, kind: str, pks: Collection[int], keys: Collection[str]) -> set[int]:
    """The objects in which one of these keys no longer has the value that it had then."""
    later = Change.objects.filter(kind=kind, object_id__in=among(pks), pk__gt=change, action=Change.Action.UPDATE)
    first: dict[tuple[int, str], Any] = {}
    last = {}
    for update in later.order_by("pk").only("object_id", "before", "after").iterator():
        for key in update.after.keys() & keys:
            first.setdefault((update.object_id, key), update.before[key])
            last[update.object_id, key] = update.after[key]
    return {pk for (pk, key), value in first.items() if value != last[pk, key]}
