"""Lists and restores what is in the trash. A deletion keeps the whole state, so the trash is a view of the history."""

from collections.abc import Collection

from django.db.models import Exists, F, OuterRef, Q, QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.accounts.rights import By, Right
from core.db.bulk import among
from core.db.events import publish
from core.errors import InTrash, Refused
from core.history.dependants import regain
from core.history.kinds import State, all_kinds, kind_named
from core.history.reading import changes_for, changes_of_units
from core.history.recording import BroughtBack
from core.history.staging import changing_in_turns
from core.models import Change, ChangeSet
from core.progress import Progress, no_progress
from core.text.folding import fold

RESTORED = gettext_noop("Restored")


def trash_for(by: By) -> QuerySet[Change]:
    """The deletion of each branch or record that has not come back, newest first.

    What went because its creation was undone is not here: redo brings that back.
    """
    later = Change.objects.filter(kind=OuterRef("kind"), object_id=OuterRef("object_id"), pk__gt=OuterRef("pk"))
    return (
        changes_for(by)
        .filter(head=F("object_id"), change_set__is_pending=False)
        .filter(Q(change_set__is_reversal=False) | Q(change_set__action=RESTORED))
        .filter(kind__in=[kind.name for kind in all_kinds() if kind.goes_to_trash])
        .exclude(Exists(later.filter(change_set__is_pending=False)))
        .select_related("change_set")
        .order_by("-pk")
    )


def filter_by_label(deletions: QuerySet[Change], text: str) -> QuerySet[Change]:
    """Those with this text in their label. SQLite itself knows the cases of ASCII letters only."""
    sought, labels = fold(text), deletions.values_list("pk", "label")
    if not sought:
        return deletions.filter(label__contains=text)
    return deletions.filter(pk__in=among([pk for pk, label in labels.iterator() if sought in fold(label)]))


def refuse_if_in_trash(kind: str, pk: int, *, by: By) -> None:
    """For an object that was not found: say where it is, if this user may know."""
    deletion = changes_for(by).filter(kind=kind, object_id=pk).order_by("pk").last()
    if not deletion or not deletion.head:
        return
    if top := trash_for(by).filter(kind=kind, change_set=deletion.change_set_id, head=deletion.head).first():
        message = _("“%(title)s” has been deleted in the meantime. It is in the trash.")
        raise InTrash(message % {"title": deletion.label}, top.label)


def undone_creations(kind: str, pks: Collection[int]) -> dict[int, State]:
    """The last states of those objects that are gone without being in the trash."""
    changes = Change.objects.filter(kind=kind, object_id__in=among(pks)).select_related("change_set")
    last = {change.object_id: change for change in changes.order_by("pk")}
    return {
        pk: change.before
        for pk, change in last.items()
        if change.action == Change.Action.DELETE
        and change.change_set.is_reversal
        and change.change_set.action != RESTORED
    }


def units_coming_back(deletion: Change) -> int:
    """Those of its branch, or those that lost their link to it."""
    changes = changes_of_units(deletion.change_set)
    is_branch = kind_named(deletion.kind).is_written_in_turns
    return (changes.filter(head=deletion.object_id) if is_branch else changes).count()


def restore(deletion: Change, *, by: By, instead: State | None = None, progress: Progress = no_progress) -> ChangeSet:
    """Bring a branch or record back. `instead` overrules keys of its state, such as a parent that is gone."""
    kind, right = kind_named(deletion.kind), Right(deletion.change_set.right)
    with changing_in_turns(by, RESTORED, right, deletion.owner, deletion.label, progress) as log:
        if not trash_for(by).filter(pk=deletion.pk).exists():
            raise Refused(_("“%(name)s” is no longer in the trash.") % {"name": deletion.label})
        branch = deletion.change_set.changes.filter(kind=deletion.kind, head=deletion.object_id)
        if kind.is_written_in_turns and log.takes_turns_for(len(pks := branch.values_list("object_id", flat=True))):
            log.hold(kind.name, pks)
        with log.aside():
            states = {pk: state or {} for pk, state in branch.order_by("pk").values_list("object_id", "before")}
            states[deletion.object_id] |= instead or {}
            back = kind.existing(states)
        kind.put(log, {pk: state for pk, state in states.items() if pk not in back})
        regain(log, kind.model, states.keys() - back, deletion.change_set)
        publish(BroughtBack(log.change_set))
    return log.change_set
