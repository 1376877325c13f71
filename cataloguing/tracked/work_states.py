"""The states of work in the history, with the rules that undo keeps too."""

from collections.abc import Collection, Iterable, Sequence

from django.db.models import Q, QuerySet
from django.utils.translation import gettext, gettext_noop
from django.utils.translation import gettext_lazy as _

from cataloguing.models.teamwork import Stage, WorkState
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.tracked.unit_parts import ManyUnitParts
from core.accounts.rights import By, Right, may, require
from core.db.bulk import among
from core.errors import Forbidden
from core.history.kinds import CLASH, State
from core.history.recording import Log
from core.models import Change

ACTIONS = {
    "": gettext_noop("State of work removed"),
    Stage.DRAFT: gettext_noop("Marked as a draft"),
    Stage.TO_REVIEW: gettext_noop("Marked for review"),
    Stage.DONE: gettext_noop("Marked as done"),
}
"""In any other change set, a state has only followed its unit."""


def right_for(stage: str) -> Right:
    """“Done” vouches for a description, as publishing does."""
    return Right.PUBLISH if stage == Stage.DONE else Right.DESCRIBE


class _WorkStates(ManyUnitParts[WorkState]):
    goes_to_trash = bars_undo = reaches_outputs = False

    def check_undo(self, log: Log, changes: Sequence[Change]) -> None:
        """Whoever cannot say “done” may only take back their own slip, and only if nothing was edited since."""
        if log.change_set.action not in ACTIONS.values():
            return
        done = [change for change in changes if _was_done(change) and not may(log.by, Right.PUBLISH, change.owner)]
        if done and not log.takes_back_own_work:
            require(log.by, Right.PUBLISH, done[0].owner)
        if done and (edit := _edits_after(done[0], (change.object_id for change in done)).first()):
            message = gettext("“%(title)s” has been edited since. Only who may publish can mark it as done again.")
            raise Forbidden(message % {"title": edit.label})

    def taken_back(self, by: By, update: Change, state: State) -> State:
        """A state that has only followed an edit never bars undoing it, and “done” returns only with the last edit."""
        former = super().taken_back(by, update, state)
        if update.change_set.action in ACTIONS.values():
            return former
        is_outdated = _was_done(update) and _edits_after(update, [update.object_id]).exists()
        return {"stage": state["stage"]} if is_outdated or former["stage"] is CLASH else former

    def rows(self, pks: Collection[int]) -> list[WorkState]:
        return list(WorkState.objects.filter(pk__in=among(pks)).order_by("pk"))

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        return {key: value for key, value in state.items() if key == "stage"}


def _was_done(change: Change) -> bool:
    return bool(change.before and change.before["stage"] == Stage.DONE)


def _edits_after(change: Change, units: Iterable[int]) -> QuerySet[Change]:
    """Those that are in force. Undoing earlier work is an edit too, but the undo under way, still empty, is none."""
    since = change.change_set_id
    edits = Change.objects.filter(kind=UNIT, object_id__in=among(units), action=Change.Action.UPDATE)
    edits = edits.filter(change_set__gt=since, change_set__is_undone=False, change_set__size__gt=0)
    return edits.filter(Q(change_set__undoes=None) | Q(change_set__undoes__lt=since))


WORK_STATES = _WorkStates("work_state", _("State of work"), WorkState)
