"""In the history: that a unit lies in another box than its number would lead to."""

from collections.abc import Collection, Mapping

from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from cataloguing.models.stacks import Box, ChosenBox
from cataloguing.stacks.past import CHOICE
from cataloguing.stacks.renumberings import with_present_names
from cataloguing.tracked.by_rule import touched_by_hand
from cataloguing.tracked.unit_parts import ManyUnitParts
from core.accounts.rights import By
from core.db.bulk import among
from core.history.kinds import State
from core.history.recording import Log
from core.models import Change

ASSIGNED = gettext_noop("Put into a box")


class _ChosenBoxes(ManyUnitParts[ChosenBox]):
    goes_to_trash = bars_undo = reaches_outputs = False

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        super().put(log, with_present_names(log, states))

    def spared(self, pks: Collection[int]) -> set[int]:
        """One that a move has made goes when the unit has moved back. One that was given up by hand goes in a redo."""
        removals = Change.objects.filter(kind=self.name, object_id__in=among(pks), action=Change.Action.DELETE)
        given_up = removals.filter(change_set__action=ASSIGNED, change_set__is_undone=True)
        return set(pks) - touched_by_hand(self.name, pks) - set(given_up.values_list("object_id", flat=True))

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        return {key: value for key, value in state.items() if key == "box"}

    def show(self, key: str, value: object) -> list[str]:
        return [str(Box.objects.filter(pk=value).first() or gettext("(deleted)"))] if isinstance(value, int) else []


CHOSEN_BOXES = _ChosenBoxes(CHOICE, _("Choice of a box"), ChosenBox)
