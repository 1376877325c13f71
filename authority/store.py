"""The one place that writes authority records. It keeps the rules that hold for operations and undo alike."""

from collections.abc import Collection, Iterable, Sequence
from operator import attrgetter
from typing import Any

from django.db import models
from django.utils.translation import gettext as _

from authority import rights
from authority.checks import check_records, check_thesaurus
from authority.headings import survivors_of
from authority.kinds import DATED
from authority.life_dates import heading_years, public_span
from authority.loops import check_broader_terms
from authority.models import Record, RecordDraft
from authority.models.record import combined
from authority.signals import records_removed, records_saved
from core import serials
from core.bulk import chunks, delete_with_derived, insert_rows, keys_to, stored_now, update_rows
from core.elements.declaration import first_text
from core.errors import Refused
from core.fields import dump
from core.folding import sort_key
from core.history.kinds import State
from core.history.recording import Entry, Log
from core.models import Change, Institution
from core.rights import Right, may, require

KIND = "record"
_PLAIN = tuple(name for name in RecordDraft.__slots__ if name not in ("pk", "description", "from_gnd"))
_DERIVED = ("name", "name_key", "dates", "first_day", "last_day", "version", "changed_at")
_COLUMNS = (*_PLAIN, "description", "from_gnd", *_DERIVED)
_plain_values = attrgetter(*_PLAIN)


def new_records(kinds: Sequence[str], institution: Institution | None) -> list[RecordDraft]:
    """Empty drafts with their keys and identifiers, to be filled and handed to `save_records`."""
    identifiers = serials.new_identifiers(institution.isil if institution else "KV", len(kinds), of_records=True)
    return [
        RecordDraft(pk, identifier, kind, institution_id=institution.pk if institution else None)
        for pk, identifier, kind in zip(serials.take(KIND, len(kinds)), identifiers, kinds, strict=True)
    ]


def load_records(pks: Iterable[int]) -> dict[int, Record]:
    return {record.pk: record for chunk in chunks(pks) for record in Record.objects.filter(pk__in=chunk)}


def reloaded(record: Record) -> Record:
    """The record as it is now. Call it inside `changing`, where nobody else can write."""
    if current := Record.objects.filter(pk=record.pk).first():
        return current
    raise missing(record.pk)


def missing(pk: int) -> Refused:
    """Says what became of a record that is not there."""
    name = Change.objects.filter(kind=KIND, object_id=pk).order_by("pk").values_list("label", flat=True).last()
    if name is None:
        return Refused(_("This authority record no longer exists. Choose another."))
    if survivor := Record.objects.filter(pk__in=survivors_of([pk]).values()).first():
        return Refused(_("“%(name)s” has already been merged into “%(other)s”.") % {"name": name, "other": survivor})
    return Refused(_("“%(title)s” has been deleted in the meantime. It is in the trash.") % {"title": name})


def all_reloaded(records: Sequence[Record]) -> list[Record]:
    if not records:
        raise Refused(_("No authority record is selected."))
    current = load_records(record.pk for record in records)
    return [current.get(record.pk) or reloaded(record) for record in dict.fromkeys(records)]


def subject_of(records: Sequence[Record]) -> str:
    """What a change set says that it is about."""
    return "; ".join(record.name for record in records[:3]) + (" …" if records[3:] else "")


def state_of(draft: RecordDraft) -> State:
    plain = dict(zip(_PLAIN, _plain_values(draft), strict=True)) | {"from_gnd": draft.from_gnd or None}
    return {key: value for key, value in plain.items() if value is not None} | draft.description


def draft_of(pk: int, state: State) -> RecordDraft:
    plain = {key: value for key, value in state.items() if key in _PLAIN or key == "from_gnd"}
    return RecordDraft(pk, description={key: value for key, value in state.items() if key not in plain}, **plain)


def save_records(log: Log, drafts: Iterable[RecordDraft]) -> None:
    """Create or change records. Their descriptions must be clean already."""
    by_pk = {draft.pk: draft for draft in drafts}
    stored = load_records(by_pk)
    before = {pk: record.draft() for pk, record in stored.items()}
    for draft in by_pk.values():
        draft.description = {name: statements for name, statements in draft.description.items() if statements}
    changed = [draft for pk, draft in by_pk.items() if draft != before.get(pk)]
    if not changed:
        return
    rights.check_changes(log, changed, before)
    check_records(changed, before)
    new, now = [draft for draft in changed if draft.pk not in stored], stored_now()
    update_rows(Record, _COLUMNS, [(*_row(d, stored[d.pk].version + 1, now), d.pk) for d in changed if d.pk in stored])
    insert_rows(Record, (*_COLUMNS, "id"), [(*_row(draft, 1, now), draft.pk) for draft in new])
    serials.reserve(draft.identifier for draft in new)
    check_thesaurus(changed, before)
    check_broader_terms(log.by, changed, before)
    log.record(
        KIND, (Entry(d.pk, d.name, state_of(before[d.pk]) if d.pk in before else None, state_of(d)) for d in changed)
    )
    records_saved.send(Record, drafts=changed, before=before)


def remove_records(log: Log, pks: Collection[int]) -> None:
    """Delete records that nothing points at any more. One that was merged into another does not go to the trash."""
    if not (log.takes_back_own_work or log.change_set.institution_id):
        require(log.by, Right.CURATE)
    records, survivors = load_records(pks), survivors_of(pks)
    for record in records.values():
        if record.is_controlled and not may(log.by, Right.CURATE):
            raise rights.controlled(record.name)
    if used := in_use(records):  # what uses it may be another institution's, so it is not named
        raise Refused(_("“%(name)s” is still in use.") % {"name": records[min(used)]})
    log.record(
        KIND, (Entry(pk, r.name, state_of(r.draft()), None, head=survivors.get(pk)) for pk, r in records.items())
    )
    records_removed.send(Record, pks=list(records))
    delete_with_derived(Record, records)


def in_use(pks: Collection[int]) -> set[int]:
    """Those records that a unit, a relation, a narrower term or anything else that was entered points at."""
    used: set[int] = set()
    for link in keys_to(Record, models.PROTECT):
        for chunk in chunks(pks):
            rows = link.model._base_manager.filter(**{f"{link.name}__in": chunk})
            used.update(rows.order_by().values_list(link.attname, flat=True).distinct())
    own = set(pks)
    for chunk in chunks(pks):
        narrower = Record.objects.filter(parent__in=chunk).values_list("pk", "parent")
        used.update(parent for pk, parent in narrower if parent and pk not in own)
    return used


def _row(draft: RecordDraft, version: int, now: object) -> tuple[Any, ...]:
    both = combined(draft.description, draft.from_gnd)
    name = first_text(both, "name")
    span = public_span(both)
    dates = heading_years(both) if draft.kind in DATED else ""
    days = (span.first_day, span.last_day) if span else (None, None)
    documents = dump(draft.description), dump(draft.from_gnd)
    return (*_plain_values(draft), *documents, name, sort_key(name), dates, *days, version, now)
