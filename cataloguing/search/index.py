"""Keeps the search index in step with the units."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from cataloguing.models import Unit, UnitDraft
from cataloguing.models.search import Posting, SearchEntry
from cataloguing.search.postings import PostingUpdate
from cataloguing.search.terms import IndexEntry, Key, entry_of, inheritance_terms, terms_of
from cataloguing.store.inherited import Inheritance
from cataloguing.store.signals import units_affected, units_removed, units_saved
from cataloguing.store.units import inheritance_of, load_units
from cataloguing.visibility import gate
from core.db.bulk import among, chunks, insert_rows, update_rows
from core.db.locks import lock_for_writing


@receiver(units_saved)
def _index_saved(
    drafts: Sequence[UnitDraft],
    before: Mapping[int, UnitDraft],
    inheritances: Mapping[int, Inheritance],
    former_inheritances: Mapping[int, Inheritance],
    staged_in: int,
    **_signal: Any,
) -> None:
    amendment = PostingUpdate()
    for pk, inheritance in inheritances.items():
        if (former := former_inheritances.get(pk)) is None:
            amendment.add(pk, place_terms(inheritance, staged_in))
        elif (former.collection_id, former.hidden_until) != (inheritance.collection_id, inheritance.hidden_until):
            amendment.replace(pk, inheritance_terms(former), inheritance_terms(inheritance))
    _add(amendment, [draft for draft in drafts if draft.pk not in before])
    edited = [
        d for d in drafts if (old := before.get(d.pk)) and (old.level, old.description) != (d.level, d.description)
    ]
    _refresh(amendment, edited)
    amendment.write()


@receiver(units_removed)
def _index_removed(units: Sequence[Unit], **_signal: Any) -> None:
    amendment = PostingUpdate()
    for unit in units:
        amendment.remove(unit.pk, place_terms(inheritance_of(unit), unit.staged_in))
    for pk, entry in stored_entries(unit.pk for unit in units).items():
        amendment.remove(pk, terms_of(entry))
    amendment.write()


@receiver(units_affected)
def _follow_the_gate(regated: Iterable[int], **_signal: Any) -> None:
    for chunk in chunks(sorted(regated)):
        amendment = PostingUpdate()
        _refresh(amendment, [unit.draft() for unit in load_units(chunk).values()])
        amendment.write()


@transaction.atomic
def rebuild() -> None:
    lock_for_writing()
    Posting.objects.all().delete()
    SearchEntry.objects.all().delete()
    for chunk in chunks(sorted(Unit.stored.values_list("pk", flat=True)), 10_000):
        units, amendment = load_units(chunk).values(), PostingUpdate()
        for unit in units:
            amendment.add(unit.pk, place_terms(inheritance_of(unit), unit.staged_in))
        _add(amendment, [unit.draft() for unit in units])
        amendment.write()


def place_terms(inheritance: Inheritance, staged_in: int) -> set[str]:
    return inheritance_terms(inheritance) | {f"{Key.STAGED_IN}{staged_in}"}


def entries_of(drafts: Sequence[UnitDraft]) -> dict[int, IndexEntry]:
    public = gate.public_descriptions([draft.description for draft in drafts])
    return {draft.pk: entry_of(draft, shown) for draft, shown in zip(drafts, public, strict=True)}


def stored_entries(pks: Iterable[int]) -> dict[int, IndexEntry]:
    if not (wanted := list(pks)):
        return {}
    rows = SearchEntry.objects.filter(pk__in=among(wanted)).values_list("pk", *IndexEntry._fields)
    return {row[0]: IndexEntry(*row[1:]) for row in rows}


def _add(amendment: PostingUpdate, drafts: Sequence[UnitDraft]) -> None:
    entries = entries_of(drafts)
    for pk, entry in entries.items():
        amendment.add(pk, terms_of(entry))
    insert_rows(SearchEntry, (*IndexEntry._fields, "id"), [(*entry, pk) for pk, entry in entries.items()])


def _refresh(amendment: PostingUpdate, drafts: Sequence[UnitDraft]) -> None:
    stored = stored_entries(draft.pk for draft in drafts)
    _add(amendment, [draft for draft in drafts if draft.pk not in stored])
    entries = entries_of([draft for draft in drafts if draft.pk in stored])
    changed = {pk: entry for pk, entry in entries.items() if entry != stored[pk]}
    for pk, entry in changed.items():
        amendment.replace(pk, terms_of(stored[pk]), terms_of(entry))
    update_rows(SearchEntry, IndexEntry._fields, [(*entry, pk) for pk, entry in changed.items()])
