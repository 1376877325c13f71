"""Who may change which authority records. The store asks, so that undo keeps the same rules as any operation."""

from collections.abc import Iterable, Mapping

from django.utils.translation import gettext as _

from authority.models import Record, RecordDraft
from core.elements.declaration import INTERNAL, Description
from core.errors import Forbidden
from core.history.recording import Log
from core.rights import By, Right, may, require


def may_edit(by: By, record: Record) -> bool:
    return may(by, Right.CURATE if record.is_controlled else Right.ADD_NAMES)


def may_publish(by: By) -> bool:
    return may(by, Right.CURATE) or may(by, Right.PUBLISH)


def exchange_right(by: By, institution_id: int | None = None) -> Right:
    """Those who import and deliver collections exchange authority records too, and so do authority editors."""
    is_curator = may(by, Right.CURATE, institution_id) and not may(by, Right.EXCHANGE, institution_id)
    return Right.CURATE if is_curator else Right.EXCHANGE


def locked_for(by: By, record: Record) -> list[str]:
    """The fields of a record that `check_changes` would not let this user change."""
    locked = [] if may(by, Right.CURATE) else ["is_controlled", "is_linkable", "parent"]
    if not may_publish(by):
        locked += ["is_incidental"] * record.is_incidental + ["is_publishable"] * (not record.is_publishable)
    return locked


def check_changes(log: Log, drafts: Iterable[RecordDraft], before: Mapping[int, RecordDraft]) -> None:
    if may(log.by, Right.CURATE):
        return
    require(log.by, Right.ADD_NAMES)
    publishes_freely = may_publish(log.by)
    for draft in drafts:
        old = before.get(draft.pk)
        if old and old.is_controlled:
            raise controlled(old.name)
        if draft.is_controlled:
            require(log.by, Right.CURATE)
        if old and (old.parent_id, old.is_linkable) != (draft.parent_id, draft.is_linkable):
            check_thesaurus_work(log)
        if not publishes_freely and _publishes(old, draft):
            require(log.by, Right.PUBLISH)


def check_thesaurus_work(log: Log) -> None:
    """An import may arrange the terms that it brings."""
    if log.change_set.right != Right.EXCHANGE:
        require(log.by, Right.CURATE)


def controlled(name: str) -> Forbidden:
    return Forbidden(_("“%(name)s” is a controlled record. Only an authority editor can change it.") % {"name": name})


def _publishes(old: RecordDraft | None, draft: RecordDraft) -> bool:
    if old is None:
        return draft.is_publishable and not draft.is_incidental
    return (
        draft.is_publishable > old.is_publishable
        or draft.is_incidental < old.is_incidental
        or discloses(old.description, draft.description)
    )


def discloses(old: Description, new: Description) -> bool:
    """An element loses an internal statement and gains a public one."""
    for name, statements in old.items():
        after = new.get(name, [])
        lost = sum(INTERNAL in s for s in statements) > sum(INTERNAL in s for s in after)
        if lost and any(INTERNAL not in s and s not in statements for s in after):
            return True
    return False
