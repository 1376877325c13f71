"""Whether released pages would become public, or public sooner, by going from one unit to another."""

from collections.abc import Sequence

from django.utils.translation import gettext as _

from cataloguing.models import Attachment, Unit
from cataloguing.visibility.closure import today
from core.db.bulk import among
from core.errors import Refused
from core.models import Change


def last_day_unseen(unit: Unit) -> int:
    """The last day on which the gate passes none of its pages; 0 if that is over."""
    day = max(unit.hidden_until, unit.closed_until)
    return day if day >= today() else 0


def shows_sooner(unit: Unit, *, than: Unit) -> bool:
    return last_day_unseen(unit) < last_day_unseen(than)


def check_moving_back(changes: Sequence[Change]) -> None:
    """A page that was released after its move was released for where it is now, perhaps behind a closure period."""
    moves = {one.object_id: one for one in changes if one.action == Change.Action.UPDATE and "unit_id" in one.before}
    if not moves:
        return
    released = Attachment.objects.filter(pk__in=among(moves), is_public=True).values("pk")
    since = Change.objects.filter(kind=changes[0].kind, object_id__in=released, pk__gt=changes[-1].pk)
    since = since.filter(action=Change.Action.UPDATE, change_set__is_undone=False, change_set__is_reversal=False)
    doubtful = [moves[pk] for pk, after in since.values_list("object_id", "after") if after and after.get("is_public")]
    ways = {(move.after["unit_id"], move.before["unit_id"]): move for move in doubtful}
    units = Unit.stored.defer("description").in_bulk({pk for way in ways for pk in way})
    for (here, there), move in ways.items():
        if here in units and there in units and shows_sooner(units[there], than=units[here]):
            message = _(
                "“%(name)s” has been released since, and would become public sooner in its former unit. "
                "Make it internal first."
            )
            raise Refused(message % {"name": move.label})
