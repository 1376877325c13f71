"""Restores a branch from the trash whose parent no longer exists."""

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.store import positions
from core.accounts.rights import By, Right
from core.history.staging import changing_in_turns
from core.history.trash import RESTORED, restore
from core.models import Change
from core.progress import Progress, no_progress


def lost_its_place(deletion: Change) -> bool:
    """The unit that it lay in has gone since, but its collection is still there."""
    parent = deletion.before.get("parent_id")
    present = set(Unit.objects.filter(pk__in=[parent, deletion.scope]).values_list("pk", flat=True)) if parent else ()
    return parent not in present and deletion.scope in present


def restore_at_the_top(deletion: Change, *, by: By, progress: Progress = no_progress) -> None:
    """Bring a branch back at the end of its collection, as internal, since what hid it may be what is gone."""
    with changing_in_turns(by, RESTORED, Right(deletion.change_set.right), deletion.owner, deletion.label, progress):
        place = {"parent_id": deletion.scope, "position": positions.at_end(deletion.scope, 1)[0]}
        restore(deletion, by=by, instead=place | {"audience": Audience.INTERNAL.value})
