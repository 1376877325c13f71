"""Restores a branch from the trash whose parent no longer exists."""

from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND
from cataloguing.operations.return_to_boxes import name_former_box
from cataloguing.store import positions
from cataloguing.store.rows import state_of
from cataloguing.visibility.closure import closed_until, strictest, today
from core.accounts.rights import By, Right
from core.elements.declaration import Statement
from core.elements.statements import without
from core.history.kinds import State
from core.history.reading import of_object
from core.history.staging import changing_in_turns
from core.history.trash import RESTORED, restore
from core.models import Change
from core.progress import Progress, no_progress


def lost_its_place(deletion: Change) -> bool:
    """The unit that it lay in has been deleted or handed over since, but its collection is still there."""
    parent, ours = deletion.before.get("parent_id"), Unit.objects.filter(institution=deletion.owner)
    present = set(ours.filter(pk__in=[parent, deletion.scope]).values_list("pk", flat=True)) if parent else ()
    return parent not in present and deletion.scope in present


def restore_at_the_top(deletion: Change, *, by: By, progress: Progress = no_progress) -> None:
    """Bring a branch back at the end of its collection, as internal, since what hid it may be what is gone."""
    right = Right(deletion.change_set.right)
    with changing_in_turns(by, RESTORED, right, deletion.owner, deletion.label, progress) as log:
        instead: State = {"parent_id": deletion.scope, "position": positions.at_end(deletion.scope, 1)[0]}
        instead["audience"] = Audience.INTERNAL.value
        own = deletion.before.get("closure", [])
        if (inherited := _closures_above(deletion)) and [closure := strictest([*own, *inherited])] != own:
            instead["closure"] = [closure]
            log.caution(_("The closure period of its former place is now its own."))
        restore(deletion, by=by, instead=instead)
        name_former_box(log, deletion)


def _closures_above(deletion: Change) -> list[Statement]:
    """Those in force between its former place and the collection. A known end is kept as a day."""
    closures: list[Statement] = []
    seen, pk = {None, deletion.scope}, deletion.before.get("parent_id")
    while pk not in seen:
        seen.add(pk)
        state = _last_state(pk)
        closures += [one for one in state.get("closure", ()) if closed_until([one]) >= today()]
        pk = state.get("parent_id")
    return [without(one, "years", "after") if "until" in one else one for one in closures]


def _last_state(pk: int) -> State:
    if unit := Unit.stored.filter(pk=pk).first():
        return state_of(unit.draft())
    deletions = Change.objects.filter(of_object(HISTORY_KIND, pk), action=Change.Action.DELETE)
    return deletions.order_by("pk").values_list("before", flat=True).last() or {}
