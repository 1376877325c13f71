"""Sets the state of work of units, by hand or because a finished one was edited."""

from collections.abc import Collection, Iterable

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.teamwork import Stage, WorkState
from cataloguing.store.events import UnitsChanged
from cataloguing.tracked.work_states import ACTIONS, WORK_STATES, right_for
from core.accounts.rights import By, Right, may, require
from core.db.bulk import among
from core.db.prepared import Prepared, Slot
from core.db.turns import portions
from core.errors import Refused
from core.history.recording import open_log
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress


def set_work_state(
    pks: Collection[int], stage: str, *, by: By, spare_done: bool = False, progress: Progress = no_progress
) -> int:
    """An empty `stage` takes the state away. Gives the number of units whose state has changed."""
    if stage not in ACTIONS:
        raise Refused(_("“%(text)s” is not among the choices.") % {"text": stage})
    right, units = right_for(stage), Unit.objects.readable_by(by).filter(pk__in=among(pks))
    institutions = list(units.order_by().values_list("institution", flat=True).distinct())
    for institution in institutions:
        require(by, right, institution)
    if len(institutions) > 1:
        raise Refused(_("These units belong to several institutions. Mark those of one at a time."))
    with changing_in_turns(by, ACTIONS[stage], right, min(institutions, default=None), progress=progress) as log:
        stages = {pk: present or "" for pk, present in units.values_list("pk", "work_state__stage")}
        if len(stages) < len(set(pks)):
            raise Refused(_("Some of these units have been deleted in the meantime. Reload the page."))
        spared = (stage, Stage.DONE) if spare_done else (stage,)
        changing = [pk for pk in dict.fromkeys(pks) if stages[pk] not in spared]
        if changing and not log.change_set.subject:
            first = str(Unit.stored.get(pk=changing[0]))[:180]
            log.change_set.subject = f"{first} (+{len(changing) - 1})" if changing[1:] else first
        if log.takes_turns_for(len(changing)):
            log.hold(WORK_STATES.name, changing)
        done = 0
        for portion in portions(changing):
            log.give_way(done, len(changing))
            WORK_STATES.save(log, *_states(portion, stage))
            done += len(portion)
    return len(changing)


def reopen_edited(event: UnitsChanged) -> None:
    """A finished unit is to be reviewed again once someone who cannot say “done” has edited it."""
    log = open_log()
    if log is None or log.change_set.right != Right.DESCRIBE:  # work on a record only renews titles and links
        return
    edited = {
        unit.pk
        for unit, former in event.edits()
        if _content(unit) != _content(former)
        and not may(log.by, Right.PUBLISH, event.inheritances[unit.pk].institution_id)
    }
    if edited and log.change_set.undoes_id:  # an undo may just have put “done” back, with what it was said of
        restored = log.change_set.changes.filter(kind=WORK_STATES.name, object_id__in=among(edited))
        edited -= set(restored.values_list("object_id", flat=True))
    if edited and (done := _done_among(edited)):
        with log.as_system():
            WORK_STATES.save(log, *_states(done, Stage.TO_REVIEW))


def _content(unit: UnitDraft) -> object:
    return unit.level, unit.description


def _states(units: Iterable[int], stage: str) -> list[WorkState]:
    return [WorkState(pk=pk, unit_id=pk, stage=str(stage)) for pk in units]


@Prepared
def _done_among(pks: Slot) -> QuerySet[WorkState, int]:
    return WorkState.objects.filter(pk__in=pks, stage=Stage.DONE).values_list("pk", flat=True)
