"""Keeps the search index in step with the units."""

from collections.abc import Collection, Iterable, Iterator, Sequence

from django.utils.translation import gettext as _
from pyroaring import BitMap

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.search import Posting, SearchEntry
from cataloguing.search import files, postings
from cataloguing.search.postings import PostingUpdate
from cataloguing.search.terms import IndexEntry, Key, entry_of, inheritance_terms
from cataloguing.store.events import UnitsChanged
from cataloguing.store.inherited import Inheritance, inheritance_of
from cataloguing.store.units import load_in_batches, load_units
from cataloguing.visibility import gate
from cataloguing.visibility.files import units_of
from core.db import backlog
from core.db.bulk import chunks, delete_rows, insert_rows, update_rows
from core.db.prepared import Prepared
from core.db.projections import Damage
from core.history.rows import RowsChanged

PROJECTION = "search"


def apply(event: UnitsChanged) -> None:
    update = PostingUpdate()
    for pk, inheritance in event.inheritances.items():
        if (former := event.former_inheritances.get(pk)) is None:
            update.add(pk, _place_terms(inheritance, event.staged_in))
        elif (former.collection_id, former.hidden_until) != (inheritance.collection_id, inheritance.hidden_until):
            update.replace(pk, inheritance_terms(former), inheritance_terms(inheritance))
    edited = [new for new, old in event.edits() if (new.level, new.description) != (old.level, old.description)]
    _write_entries(update, [*event.added(), *edited], _stored_entries(draft.pk for draft in edited))
    _remove(update, event.removed)
    update.write()
    before = event.former_inheritances
    files.renew_terms([pk for pk in before if before[pk].closed_until != event.inheritances[pk].closed_until])
    catch_up(backlog.few_or_later(PROJECTION, event.visibility_changed))


def apply_files(event: RowsChanged) -> None:
    files.renew_terms(units_of(event))


def catch_up(pks: Collection[int]) -> None:
    for units in load_in_batches(pks):
        update = PostingUpdate()
        _write_entries(update, [unit.draft() for unit in units.values()], _stored_entries(units))
        update.write()


def rebuild() -> None:
    Posting.objects.all().delete()
    SearchEntry.objects.all().delete()
    for chunk in chunks(sorted(Unit.stored.values_list("pk", flat=True)), 10_000):
        units, update = load_units(chunk).values(), PostingUpdate()
        for unit in units:
            update.add(unit.pk, _place_terms(inheritance_of(unit), unit.staged_in))
        _write_entries(update, [unit.draft() for unit in units], stored={})
        files.add_terms(update, chunk)
        update.write()


def verify() -> Iterator[Damage]:
    pks = BitMap(Unit.stored.values_list("pk", flat=True))
    for block in sorted({*map(postings.block_of, pks), *Posting.objects.values_list("block", flat=True).distinct()}):
        expected, wrong = PostingUpdate(), BitMap()
        for chunk in chunks(pks & BitMap(postings.keys_in(block))):
            units, stored = load_units(chunk), _stored_entries(chunk)
            for pk, entry in _entries_of([unit.draft() for unit in units.values()]).items():
                if entry != stored.get(pk):
                    wrong.add(pk)
                expected.add_entry(pk, entry)
                expected.add(pk, _place_terms(inheritance_of(units[pk]), units[pk].staged_in))
            files.add_terms(expected, chunk)
        wrong |= expected.differences(block)
        if wrong:
            yield Damage(_("The search index is wrong for %(count)s units.") % {"count": len(wrong)})


def _place_terms(inheritance: Inheritance, staged_in: int) -> set[str]:
    return inheritance_terms(inheritance) | {f"{Key.STAGED_IN}{staged_in}"}


def _entries_of(drafts: Sequence[UnitDraft]) -> dict[int, IndexEntry]:
    public = gate.public_descriptions([draft.description for draft in drafts])
    return {draft.pk: entry_of(draft, shown) for draft, shown in zip(drafts, public, strict=True)}


def _stored_entries(pks: Iterable[int]) -> dict[int, IndexEntry]:
    return {pk: IndexEntry(*entry) for pk, *entry in _entry_rows(pks)}


_entry_rows = Prepared(lambda pks: SearchEntry.objects.filter(pk__in=pks).values_list("pk", *IndexEntry._fields))


def _write_entries(update: PostingUpdate, drafts: Sequence[UnitDraft], stored: dict[int, IndexEntry]) -> None:
    new, changed = [], []
    for pk, entry in _entries_of(drafts).items():
        if pk not in stored:
            update.add_entry(pk, entry)
            new.append((*entry, pk))
        elif entry != stored[pk]:
            update.replace_entry(pk, stored[pk], entry)
            changed.append((*entry, pk))
    insert_rows(SearchEntry, (*IndexEntry._fields, "id"), new)
    update_rows(SearchEntry, IndexEntry._fields, changed)


def _remove(update: PostingUpdate, units: Sequence[Unit]) -> None:
    for unit in units:
        update.remove(unit.pk, _place_terms(inheritance_of(unit), unit.staged_in))
    entries = _stored_entries(unit.pk for unit in units)
    for pk, entry in entries.items():
        update.remove_entry(pk, entry)
    delete_rows(SearchEntry, "id", entries)
