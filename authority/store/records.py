"""The one place that writes authority records. It keeps the rules that hold for operations and undo alike."""

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import TypeAlias

from django.db import models
from django.utils.translation import gettext as _

from authority.description.headings import survivors_of
from authority.models import Record, RecordDraft
from authority.models.record import HISTORY_KIND
from authority.review import records as review
from authority.sharing import rights
from authority.sharing.access import records_for
from authority.sharing.ownership import by_keeper, is_always_public, public_part, withdrawer_of
from authority.sharing.saving import acting_for, apply_ownership
from authority.store.checks import check_records, check_thesaurus
from authority.store.columns import HEADING_COLUMNS, heading_row
from authority.store.events import RecordsChanged
from authority.store.loops import check_broader_terms
from authority.store.states import PLAIN, plain_values, state_of
from authority.store.uses import parts_in_words, uses_in_words
from core.accounts.rights import SYSTEM, By, Right, require
from core.db import serials
from core.db.bulk import Values, among, delete_with_derived, insert_rows, keys_to, stored_now, update_rows
from core.db.events import publish
from core.errors import InTrash, Refused
from core.fields import dump
from core.history import holds
from core.history.dependants import release
from core.history.kinds import State
from core.history.reading import changes_for
from core.history.recording import Log, LogEntry
from core.history.trash import refuse_if_in_trash
from core.models import Institution

_COLUMNS = (*PLAIN, "description", "from_gnd", *HEADING_COLUMNS, "version", "changed_at")
_Prepare: TypeAlias = Callable[[Log, RecordDraft, RecordDraft | None], None]


def new_records(kinds: Sequence[str], institution: Institution | None) -> list[RecordDraft]:
    """Empty drafts with their keys and identifiers, to be filled and handed to `save_records`."""
    identifiers = serials.new_identifiers(institution.isil if institution else "KV", len(kinds), of_records=True)
    return [
        RecordDraft(pk, identifier, kind, institution_id=institution.pk if institution else None)
        for pk, identifier, kind in zip(serials.take(HISTORY_KIND, len(kinds)), identifiers, kinds, strict=True)
    ]


def load_records(pks: Iterable[int]) -> dict[int, Record]:
    return load_known(SYSTEM, pks)


def load_known(by: By, pks: Iterable[int]) -> dict[int, Record]:
    return {record.pk: record for record in records_for(by).filter(pk__in=among(pks))}


def reloaded(record: Record) -> Record:
    """The record as it is now. Call it inside `changing`, where nobody else can write."""
    return reloaded_for(SYSTEM, record)


def reloaded_for(by: By, record: Record) -> Record:
    """For a record that an account has named. One that it does not know of is like one that does not exist."""
    if current := records_for(by).filter(pk=record.pk).first():
        return current
    raise missing(record.pk, by)


def own_reloaded(by: By, record: Record) -> Record:
    """The same with this account's proposal, for an operation that goes on from it."""
    return review.own_version(by, reloaded_for(by, record))


def missing(pk: int, by: By) -> Refused:
    """Says what became of a record that is not there, as far as this account may know."""
    name = changes_for(by).filter(kind=HISTORY_KIND, object_id=pk).order_by("pk").values_list("label", flat=True).last()
    if name and (survivor := records_for(by).filter(pk__in=survivors_of([pk]).values()).first()):
        return Refused(_("“%(name)s” has already been merged into “%(other)s”.") % {"name": name, "other": survivor})
    try:
        refuse_if_in_trash(HISTORY_KIND, pk, by=by)
    except InTrash as in_trash:
        return in_trash
    return Refused(_("This authority record no longer exists. Choose another."))


def all_reloaded_for(by: By, records: Sequence[Record]) -> list[Record]:
    if not records:
        raise Refused(_("No authority record is selected."))
    current = load_known(by, (record.pk for record in records))
    return [current.get(record.pk) or reloaded_for(by, record) for record in dict.fromkeys(records)]


def subject_of(records: Sequence[Record]) -> str:
    """What a change set says that it is about."""
    return "; ".join(record.name for record in records[:3]) + (" …" if records[3:] else "")


def save_records(log: Log, drafts: Iterable[RecordDraft]) -> None:
    """Create or change records. Their descriptions must be clean already. Other institutions' statements stay.

    What needs review is not written, but proposed.
    """
    _save(log, drafts, partial(apply_ownership, is_as_read=False))


def save_as_read(log: Log, drafts: Iterable[RecordDraft]) -> None:
    """The same for drafts of what `access.as_read_by` gives the author."""
    _save(log, drafts, partial(apply_ownership, is_as_read=True))


def save_as_given(log: Log, drafts: Iterable[RecordDraft]) -> None:
    """For merging and for the history, which carry statements with their keepers from one record to another."""
    _save(log, drafts, None)


def _save(log: Log, drafts: Iterable[RecordDraft], prepare: _Prepare | None) -> None:
    by_pk = {draft.pk: draft for draft in drafts}
    stored = load_records(by_pk)
    before = {pk: record.draft() for pk, record in stored.items()}
    proposed = review.own_proposed(log.by, stored)
    seen = before | {pk: one.draft for pk, one in proposed.items() if by_pk[pk].awaits_review}
    for draft in by_pk.values():
        if prepare:
            prepare(log, draft, seen.get(draft.pk))
        draft.description = {name: statements for name, statements in draft.description.items() if statements}
    changed = [draft for pk, draft in by_pk.items() if draft != seen.get(pk)]
    if not changed:
        return
    rights.check_changes(log, changed, seen)
    check_records(changed, seen, log.by)
    if not (rights.may_publish(log.by) or (changed := review.without_proposed(log, changed, seen, before, proposed))):
        return
    new, now = [draft for draft in changed if draft.pk not in stored], stored_now()
    update_rows(Record, _COLUMNS, [(*_row(d, stored[d.pk].version + 1, now), d.pk) for d in changed if d.pk in stored])
    insert_rows(Record, (*_COLUMNS, "id"), [(*_row(draft, 1, now), draft.pk) for draft in new])
    serials.reserve(draft.identifier for draft in new)
    check_thesaurus(changed, before)
    check_broader_terms(log.by, changed, before)
    log.refuse_if_held({holds.new(HISTORY_KIND): (draft.parent_id for draft in changed)})
    log.record(HISTORY_KIND, (_entry(log, draft, stored.get(draft.pk)) for draft in changed))
    publish(RecordsChanged(log, changed, before))


def remove_records(log: Log, pks: Collection[int], were_public: Collection[int] = ()) -> None:
    """Delete records that nothing points at any more. One that was merged into another does not go to the trash.

    `were_public` are those that the public saw until their links were taken away.
    """
    if not (log.takes_back_own_work or log.change_set.institution_id):
        require(log.by, Right.MANAGE_RECORDS)
    records, survivors = load_records(pks), survivors_of(pks)
    if records.keys() - survivors.keys():
        log.refuse_beside_long_write()  # whose rollback may have to link to them again
    for pk, record in records.items():
        rights.check_removal(log.by, record, is_merged=pk in survivors)
    release(log, Record, records, survivors)
    if used := in_use(records):
        raise _still_in_use(records[min(used)], log.by)
    deletions = (_deletion(record, pk in were_public, survivors.get(pk)) for pk, record in records.items())
    log.record(HISTORY_KIND, deletions)
    delete_with_derived(Record, records)
    publish(RecordsChanged(log, removed=[record.draft() for record in records.values()]))


def _still_in_use(record: Record, by: By) -> Refused:
    """What another institution has linked to it is neither named nor counted."""
    if uses := [*uses_in_words([record.pk], by), *parts_in_words(record.pk, by)]:
        message = _("“%(name)s” is still in use: %(uses)s. The record's page shows where.")
    else:
        message = _("“%(name)s” is still in use: by a relation, a narrower term or another institution.")
    return Refused(message % {"name": record, "uses": ", ".join(uses)})


def in_use(pks: Collection[int]) -> set[int]:
    """Those records that a unit, a relation, a narrower term or anything else that was entered points at."""
    narrower = Record.objects.filter(parent__in=among(pks)).exclude(pk__in=among(pks))
    used = {parent for parent in narrower.values_list("parent", flat=True) if parent}
    for link in keys_to(Record, models.PROTECT):
        rows = link.model._base_manager.filter(**{f"{link.name}__in": among(pks)})
        used.update(rows.order_by().values_list(link.attname, flat=True).distinct())
    return used


def _entry(log: Log, draft: RecordDraft, stored: Record | None) -> LogEntry:
    old = stored.draft() if stored else None
    before, stamps = state_of(old) if old else None, _stamps_of(stored) if stored else None
    return LogEntry(draft.pk, draft.name, before, state_of(draft), owner=_owner(log, draft, old), former_stamps=stamps)


def _stamps_of(record: Record) -> State:
    return {"version": record.version, "changed_at": record.changed_at}


def _owner(log: Log, draft: RecordDraft, old: RecordDraft | None) -> int | None:
    """The institution that alone may read of a change: one made to a withdrawn record, or to its own statements."""
    if old is None:
        return None if draft.is_publishable else withdrawer_of(draft)
    former, present = by_keeper(old.description, old), by_keeper(draft.description, draft)
    keepers = [keeper for keeper in former | present if former.get(keeper) != present.get(keeper)]
    if len(keepers) == 1 and _shared(old) == _shared(draft):
        return keepers[0]
    if old.is_publishable or draft.is_publishable:
        return None
    return withdrawer_of(old) if old.description == draft.description else acting_for(log, old)


def _shared(draft: RecordDraft) -> RecordDraft:
    return replace(draft, description=public_part(draft.description))


def _deletion(record: Record, was_public: bool, survivor: int | None) -> LogEntry:
    owner = None if was_public or is_always_public(record) else withdrawer_of(record)
    state, stamps = state_of(record.draft()), _stamps_of(record)
    return LogEntry(record.pk, record.name, state, None, owner=owner, head=survivor, former_stamps=stamps)


def _row(draft: RecordDraft, version: int, now: object) -> Values:
    return (*plain_values(draft), dump(draft.description), dump(draft.from_gnd), *heading_row(draft), version, now)
