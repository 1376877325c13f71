"""Undo and redo, written once for every kind of object."""

from django.db.models import Min
from django.utils import formats, timezone
from django.utils.translation import gettext as _

from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Conflict, Refused
from core.history.comparison import changed_keys
from core.history.kinds import CLASH, State, TrackedKind, fingerprint, kind_named
from core.history.reading import changes_for
from core.history.recording import Log, changing
from core.models import Change, ChangeSet

_MOST_CONFLICTS_NAMED = 20


def undo(change_set: ChangeSet, *, by: By) -> ChangeSet:
    """Reverse a change set with a new one, or refuse, naming the later work that would be lost."""
    with changing(by, change_set.action, Right(change_set.right), change_set.institution_id, change_set.subject) as log:
        change_set.refresh_from_db()
        if change_set.is_pending:
            raise Refused(_("Change %(number)s is still being written.") % {"number": change_set.pk})
        if change_set.is_undone:
            raise Refused(_("Change %(number)s has already been undone.") % {"number": change_set.pk})
        log.change_set.undoes, log.change_set.is_reversal = change_set, not change_set.is_reversal
        steps = change_set.changes.values_list("step").annotate(Min("kind")).order_by("-step")
        for step, kind in list(steps):
            _reverse_step(log, kind_named(kind), list(change_set.changes.filter(step=step).order_by("pk")))
        if log.is_empty:
            raise Refused(_("Nothing of change %(number)s is left to undo.") % {"number": change_set.pk})
        _mark_undone(change_set)
    return log.change_set


def redo(change_set: ChangeSet, *, by: By) -> ChangeSet:
    reversal = change_set.undos.filter(is_undone=False).first()
    if reversal is None:
        raise Refused(_("Change %(number)s has not been undone.") % {"number": change_set.pk})
    return undo(reversal, by=by)


def _mark_undone(change_set: ChangeSet) -> None:
    """Undoing an undo puts what that had undone back in force, and so on down the chain."""
    link: ChangeSet | None = change_set
    is_undone = True
    while link:
        link.is_undone = is_undone
        link.save(update_fields=["is_undone"])
        link, is_undone = link.undoes, not is_undone


def _reverse_step(log: Log, kind: TrackedKind, changes: list[Change]) -> None:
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
    if to_put:
        kind.put(log, to_put)
    if to_remove:
        kind.remove(log, to_remove)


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
    details = [_describe_clash(log, kind, change, keys) for change, keys in clashes[:_MOST_CONFLICTS_NAMED]]
    if len(clashes) > len(details):
        details.append(_("… and %(count)s more.") % {"count": len(clashes) - len(details)})
    return Conflict(_("Nothing was undone, because later work would be lost. Undo that work first."), details)


def _describe_clash(log: Log, kind: TrackedKind, change: Change, keys: list[str]) -> str:
    since = changes_for(log.by).filter(kind=change.kind, object_id=change.object_id, pk__gt=change.pk)
    since = since.exclude(change_set=log.change_set).select_related("change_set").order_by("-pk")
    later = next((other for other in since if not keys or _touches(other, keys)), None)
    if later and not keys and later.action == Change.Action.UPDATE:
        keys = changed_keys(later, log.by)
    label = change.label if changes_for(log.by).filter(pk=change.pk).exists() else _("An entry that you may not read")
    what = f"{label} ({', '.join(map(kind.key_label, keys))})" if keys else label
    if later is None:
        return what
    return _("%(what)s: change %(number)s, “%(action)s”, by %(maker)s on %(moment)s") % {
        "what": what,
        "number": later.change_set.pk,
        "action": later.change_set.summary,
        "maker": later.change_set.maker,
        "moment": formats.date_format(timezone.localtime(later.change_set.at), "SHORT_DATETIME_FORMAT"),
    }


def _touches(change: Change, keys: list[str]) -> bool:
    return change.action == Change.Action.UPDATE and any(key in change.after for key in keys)
