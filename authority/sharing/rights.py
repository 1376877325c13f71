"""Checks who may change which authority records. The store calls it, so undo keeps the same rules as operations."""

from collections.abc import Iterable, Mapping, Sequence

from django.utils.translation import gettext as _
from orjson import OPT_SORT_KEYS, dumps

from authority.description.elements import ELEMENTS
from authority.models import Record, RecordDraft
from authority.sharing.ownership import (
    HasOwner,
    content,
    foreign_part,
    is_held_by_others,
    keeper_of,
    withdrawer_of,
    writing,
)
from core.accounts.rights import By, Right, institutions_for, may, require
from core.elements.declaration import INTERNAL, Statement
from core.errors import Forbidden
from core.history.recording import Log
from core.models import Institution

_KEPT_WHILE_WITHDRAWN = ("kind", "is_incidental", "is_controlled", "is_linkable")


def may_edit(by: By, record: Record) -> bool:
    return may(by, Right.MANAGE_RECORDS if record.is_controlled else Right.ADD_NAMES)


def may_publish(by: By, institution_id: int | None = None) -> bool:
    return may(by, Right.MANAGE_RECORDS, institution_id) or may(by, Right.PUBLISH, institution_id)


def publishing_right(by: By, institution_id: int | None = None) -> Right:
    """The one by which `may_publish` holds, for a change set."""
    is_curator = may(by, Right.MANAGE_RECORDS, institution_id) and not may(by, Right.PUBLISH, institution_id)
    return Right.MANAGE_RECORDS if is_curator else Right.PUBLISH


def home_of(by: By, right: Right = Right.ADD_NAMES) -> Institution | None:
    """Who keeps the records that an account adds. One that runs the installation may be a member somewhere too."""
    institutions = institutions_for(by, right)
    return institutions.filter(pk__in=list(by.roles)).first() or institutions.first()


def exchange_right(by: By, institution_id: int | None = None) -> Right:
    """Those who import and deliver collections exchange authority records too, and so do authority editors."""
    is_curator = may(by, Right.MANAGE_RECORDS, institution_id) and not may(by, Right.IMPORT_EXPORT, institution_id)
    return Right.MANAGE_RECORDS if is_curator else Right.IMPORT_EXPORT


def locked_for(by: By, record: Record) -> list[str]:
    """The fields of a record that `check_changes` would not let this user change."""
    locked = [] if may(by, Right.MANAGE_RECORDS) else ["is_controlled", "is_linkable", "parent"]
    if not may_publish(by):
        locked += ["is_incidental", "is_publishable"] if record.pk else ["is_incidental"]
    if is_withdrawn_by_others(by, record):
        locked += ["is_publishable"]
    if is_held_by_others(record, writing(by)):
        locked += ["gnd_id", *_KEPT_WHILE_WITHDRAWN]
    return list(dict.fromkeys(locked))


def is_withdrawn_by_others(by: By, record: HasOwner) -> bool:
    return not (record.is_publishable or may(by, Right.ADD_NAMES, withdrawer_of(record)))


def check_changes(log: Log, drafts: Iterable[RecordDraft], before: Mapping[int, RecordDraft]) -> None:
    require(log.by, Right.ADD_NAMES)
    curates, publishes = may(log.by, Right.MANAGE_RECORDS), may_publish(log.by)
    for draft in drafts:
        if old := before.get(draft.pk):
            _check_withdrawal(log.by, old, draft)
        if not curates:
            _check_curating(log, old, draft)
        if old:
            _check_publishing(log.by, old, draft)
        elif not publishes and draft.is_publishable and not draft.is_incidental:
            require(log.by, Right.PUBLISH)


def check_removal(by: By, record: Record, *, is_merged: bool) -> None:
    """A merge takes other institutions' internal statements along; a deletion would lose them."""
    if record.is_controlled and not may(by, Right.MANAGE_RECORDS):
        raise controlled(record.name)
    if is_withdrawn_by_others(by, record):
        raise withdrawn(record.name)
    is_keeper = may(by, Right.ADD_NAMES, record.institution_id)
    if not (record.is_publishable or is_keeper) or (not is_merged and foreign_part(record.description, record, by)):
        raise needed_by_others(record.name)


def check_thesaurus_work(log: Log) -> None:
    """An import may arrange the terms that it brings."""
    if log.change_set.right != Right.IMPORT_EXPORT:
        require(log.by, Right.MANAGE_RECORDS)


def controlled(name: str) -> Forbidden:
    return Forbidden(_("“%(name)s” is a controlled record. Only an authority editor can change it.") % {"name": name})


def withdrawn(name: str) -> Forbidden:
    message = _("Another institution has withdrawn “%(name)s”. Only that one can publish, change, merge or delete it.")
    return Forbidden(message % {"name": name})


def needed_by_others(name: str) -> Forbidden:
    return Forbidden(_("Another institution still needs “%(name)s”, so it cannot be deleted.") % {"name": name})


def changes_a_mark(old: Sequence[Statement], new: Sequence[Statement]) -> bool:
    """A statement of this element turns from internal to public or back, reworded or not.

    Both ways count, so that whoever may save a change may also undo it.
    """
    return old != new and (_discloses(old, new) or _discloses(new, old))


def _discloses(old: Sequence[Statement], new: Sequence[Statement]) -> bool:
    before, after = ({dumps(s, option=OPT_SORT_KEYS): s for s in statements} for statements in (old, new))
    uncovered = {content(s) for key, s in after.items() if INTERNAL not in s and key not in before}
    lost = {content(s) for key, s in before.items() if INTERNAL in s and key not in after}
    fewer_internal = sum(INTERNAL in s for s in old) > sum(INTERNAL in s for s in new)
    more_public = sum(INTERNAL not in s for s in old) < sum(INTERNAL not in s for s in new)
    return (fewer_internal and more_public) or bool(lost & uncovered)


def _check_withdrawal(by: By, old: RecordDraft, draft: RecordDraft) -> None:
    if not is_withdrawn_by_others(by, old):
        return
    fields = (
        "is_publishable",
        "withdrawn_by_id",
        *(_KEPT_WHILE_WITHDRAWN if is_held_by_others(old, writing(by)) else ()),
    )
    is_renumbered = is_held_by_others(old, writing(by)) and bool(old.gnd_id) != bool(draft.gnd_id)
    if is_renumbered or any(getattr(old, field) != getattr(draft, field) for field in fields):
        raise withdrawn(old.name)


def _check_curating(log: Log, old: RecordDraft | None, draft: RecordDraft) -> None:
    if old and old.is_controlled:
        raise controlled(old.name)
    if draft.is_controlled:
        require(log.by, Right.MANAGE_RECORDS)
    if old and (old.parent_id, old.is_linkable) != (draft.parent_id, draft.is_linkable):
        check_thesaurus_work(log)


def _check_publishing(by: By, old: RecordDraft, draft: RecordDraft) -> None:
    """It takes the right in the institution whose withdrawal or internal statement is concerned."""
    concerned: set[int | None] = {None} if old.is_incidental != draft.is_incidental else set()
    if old.is_publishable != draft.is_publishable:
        concerned.add(withdrawer_of(old if draft.is_publishable else draft))
    for name in old.description.keys() & draft.description.keys():
        before, after = old.description[name], draft.description[name]
        if not ELEMENTS[name].private and changes_a_mark(before, after):
            marked = (s for s in (*before, *after) if INTERNAL in s and (s in before) != (s in after))
            concerned.update(keeper_of(statement, old) for statement in marked)
    for institution_id in concerned:
        place = institution_id if may(by, Right.ADD_NAMES, institution_id) else None  # a merge or undo carries it
        if not may_publish(by, place):
            require(by, Right.PUBLISH, place)
