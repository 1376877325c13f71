"""Undo and redo, written once for every kind of object."""

from collections import defaultdict
from contextlib import nullcontext
from dataclasses import dataclass
from itertools import groupby
from operator import itemgetter

from django.db.models import QuerySet
from django.utils.translation import gettext as _

from core.accounts.rights import By, Right, require
from core.dates.showing import moment_shown
from core.db import turns
from core.db.bulk import among
from core.db.events import publish
from core.errors import Conflict, Refused
from core.history.comparison import changed_keys
from core.history.kinds import CLASH, State, TrackedKind, fingerprint, kind_named
from core.history.reading import changes_for, changes_of_units
from core.history.recording import BroughtBack, Log
from core.history.staging import changing_in_turns
from core.history.trash import RESTORED
from core.models import Change, ChangeSet, Proposal
from core.progress import Progress, no_progress
from core.review.waiting import refuse_undo_if_proposed
from core.text.shortening import some_lines, some_of

_MOST_CONFLICTS_NAMED, _MOST_CLASHES_TRACED = 20, 500


def undo(change_set: ChangeSet, *, by: By, progress: Progress = no_progress) -> ChangeSet:
    """Reverse a change set with a new one, or refuse, naming the later work that would be lost."""
    right, institution_id = Right(change_set.right), change_set.institution_id
    require(by, right, institution_id)
    change_set.refresh_from_db()
    was_pending, steps = change_set.is_pending, _steps_of(change_set)  # slow to read, and fixed once it is complete
    with changing_in_turns(by, change_set.action, right, institution_id, change_set.subject, progress) as log:
        change_set.refresh_from_db()
        if was_pending:
            raise Refused(_("Change %(number)s is still being written.") % {"number": change_set.pk})
        if change_set.is_undone:
            raise Refused(_("Change %(number)s has already been undone.") % {"number": change_set.pk})
        log.change_set.undoes, log.change_set.is_reversal = change_set, not change_set.is_reversal
        if log.takes_turns_for(changes_of_units(change_set).count()):
            for step in steps:
                log.hold(step.kind.name, step.pks)
        for step in steps:
            changes = change_set.changes.filter(step__in=among(step.numbers)).order_by("pk")
            _reverse_step(log, step, changes)
        if log.is_empty:
            raise Refused(_why_nothing_is_left(change_set, steps))
        _mark_undone(change_set)
        publish(BroughtBack(log.change_set))
    return log.change_set


def redo(change_set: ChangeSet, *, by: By, progress: Progress = no_progress) -> ChangeSet:
    reversal = change_set.undos.filter(is_undone=False, is_pending=False).first()
    if reversal is None:
        raise Refused(_("Change %(number)s has not been undone.") % {"number": change_set.pk})
    return undo(reversal, by=by, progress=progress)


@dataclass
class _Step:
    """Changes that are taken back together."""

    kind: TrackedKind
    numbers: list[int]
    pks: set[int]
    actions: set[str]

    @property
    def is_batch(self) -> bool:
        """As an import makes its records: many that come or go, and nothing else."""
        return len(self.pks) >= turns.IN_ONE_TURN and Change.Action.UPDATE not in self.actions

    def goes_on_in(self, other: "_Step") -> bool:
        """Whether the two are turns of one write. As one, they are checked before anything is written."""
        is_alike = self.kind is other.kind and self.actions == other.actions and len(self.actions) == 1
        return is_alike and self.kind.is_written_in_turns and self.pks.isdisjoint(other.pks)

    def only_follows(self, later: "_Step") -> bool:
        """Whether it can be taken back before a later turn, and so does not part that from the earlier ones."""
        is_turn = later.kind.is_written_in_turns and later.actions != {Change.Action.UPDATE}
        return is_turn and self.kind.follows_turns and Change.Action.UPDATE not in self.actions


def _steps_of(change_set: ChangeSet) -> list[_Step]:
    """From the last to the first."""
    rows = change_set.changes.order_by("-step").values_list("step", "kind", "object_id", "action")
    steps: list[_Step] = []
    for (number, kind), group in groupby(rows, itemgetter(0, 1)):
        _numbers, _kinds, pks, actions = zip(*group, strict=True)
        step = _Step(kind_named(kind), [number], set(pks), set(actions))
        if steps and steps[-1].goes_on_in(step):
            steps[-1].numbers.append(number)
            steps[-1].pks |= step.pks
        elif steps and step.only_follows(steps[-1]):
            steps.insert(-1, step)
        else:
            steps.append(step)
    return steps


def _why_nothing_is_left(change_set: ChangeSet, steps: list[_Step]) -> str:
    if any(step.kind.model is Proposal for step in steps):
        message = _("What change %(number)s proposed has been accepted or discarded since, so it cannot be undone.")
        return message % {"number": change_set.pk}
    if any(step.kind.existing(step.pks) for step in steps if step.actions == {Change.Action.CREATE}):
        return _(
            "What this change added stays, because it has been linked or worked on since. Its page shows where. "
            "Undo that work first."
        )
    return _("There is nothing left to do: later changes have already had that effect.")


def _mark_undone(change_set: ChangeSet) -> None:
    """Undoing an undo puts what that had undone back in force, and so on down the chain."""
    link: ChangeSet | None = change_set
    is_undone = True
    while link:
        link.is_undone = is_undone
        link.save(update_fields=["is_undone"])
        link, is_undone = link.undoes, not is_undone


def _reverse_step(log: Log, step: _Step, changes: QuerySet[Change]) -> None:
    kind = step.kind
    if step.is_batch:
        log.give_way(0, 0)  # progress is counted in units, so there is none to tell
    with log.aside() if kind.is_written_in_turns else nullcontext():
        to_put, to_remove = _reversal_of(log, kind, list(changes))
    if to_remove and log.change_set.is_reversal and log.change_set.action != RESTORED:  # so not into the trash
        refuse_undo_if_proposed(log.by, kind.name, to_remove)
    if to_put:
        kind.put(log, to_put)
    if to_remove:
        kind.remove(log, to_remove)


def _reversal_of(log: Log, kind: TrackedKind, changes: list[Change]) -> tuple[dict[int, State], list[int]]:
    kind.check_undo(log, changes)
    current = kind.load([change.object_id for change in changes])
    spared = kind.spared([change.object_id for change in changes if change.action == Change.Action.CREATE])
    edited = _edited_since([change for change in changes if change.action == Change.Action.DELETE])
    to_put: dict[int, State] = {}
    to_remove: list[int] = []
    clashes: list[tuple[Change, list[str]]] = []
    for change in changes:
        pk, state = change.object_id, current.get(change.object_id)
        if change.action == Change.Action.DELETE:
            if state is None:
                to_put[pk] = change.before
                if pk in edited:
                    clashes.append((change, []))
        elif change.action == Change.Action.CREATE:
            if state is None or pk in spared:
                continue
            to_remove.append(pk)
            if fingerprint(kind.as_left_by(change, state)) != change.after:
                clashes.append((change, []))
        elif state is None:
            clashes.append((change, []))
        else:
            state = kind.as_left_by(change, state)
            former = kind.taken_back(log.by, change, state)
            if keys := [key for key, value in former.items() if value is CLASH]:
                clashes.append((change, keys))
            to_put[pk] = {key: value for key, value in (state | former).items() if value is not None}
    if clashes:
        raise _conflict(log, kind, clashes)
    return to_put, to_remove


def _edited_since(deletions: list[Change]) -> set[int]:
    """Objects that came back and were worked on. If they are gone once more, the trash holds that later state."""
    if not deletions:
        return set()
    kind, deleted_by = deletions[0].kind, deletions[0].change_set_id
    edits = Change.objects.filter(kind=kind, object_id__in=among([change.object_id for change in deletions]))
    edits = edits.filter(action=Change.Action.UPDATE, change_set__undoes=None, change_set__is_undone=False)
    rows = edits.filter(change_set__gt=deleted_by).values_list("object_id", "after")
    return {pk for pk, after in rows if list(after or ()) != ["position"]}


def _conflict(log: Log, kind: TrackedKind, clashes: list[tuple[Change, list[str]]]) -> Conflict:
    """One line for each later change set that stands in the way, the latest first."""
    readable = changes_for(log.by).filter(kind=kind.name)
    looked_at = clashes[:_MOST_CLASHES_TRACED]
    since = readable.filter(object_id__in=among({change.object_id for change, _keys in looked_at}))
    since = since.filter(pk__gte=min(change.pk for change, _keys in looked_at)).exclude(change_set=log.change_set)
    of_object: defaultdict[int, list[Change]] = defaultdict(list)
    for change in since.select_related("change_set").order_by("-pk"):
        of_object[change.object_id].append(change)
    touched: defaultdict[ChangeSet | None, list[str]] = defaultdict(list)
    for change, keys in looked_at:
        later, what = _trace(log, kind, change, keys, of_object[change.object_id])
        touched[later].append(what)
    in_order = sorted(touched, key=lambda later: -later.pk if later else 0)
    details = some_lines([_describe_later(later, touched[later]) for later in in_order], _MOST_CONFLICTS_NAMED)
    if len(clashes) > len(looked_at):
        details.append(_("… and %(count)s more.") % {"count": len(clashes) - len(looked_at)})
    return Conflict(_("Nothing was undone, because later work would be lost. Undo that work first."), details)


def _trace(
    log: Log, kind: TrackedKind, change: Change, keys: list[str], readable: list[Change]
) -> tuple[ChangeSet | None, str]:
    """What last touched these keys of the object, and the words for them. `readable` are its changes, latest first."""
    later = next((one for one in readable if one.pk > change.pk and (not keys or _touches(one, keys))), None)
    if later and not keys and later.action == Change.Action.UPDATE:
        keys = changed_keys(later, log.by)
    label = change.label if change in readable else _("An entry that you may not read")
    return later.change_set if later else None, f"{label} ({', '.join(map(kind.key_label, keys))})" if keys else label


def _describe_later(later: ChangeSet | None, touched: list[str]) -> str:
    what = some_of(touched, 3, "; ")
    if later is None:
        return what
    return _("%(what)s: change %(number)s, “%(action)s”, by %(maker)s on %(moment)s") % {
        "what": what,
        "number": later.pk,
        "action": later.summary,
        "maker": later.maker,
        "moment": moment_shown(later.at),
    }


def _touches(change: Change, keys: list[str]) -> bool:
    return change.action == Change.Action.UPDATE and any(key in change.after for key in keys)
