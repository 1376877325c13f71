"""Keeps the index of names in step with the records. The store deletes a removed record's rows itself."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from django.db import connection, transaction
from django.dispatch import receiver

from authority.elements import NAME_ELEMENTS
from authority.models import Record, RecordDraft
from authority.models.names import Name, NameWord, OtherIdentifier, Word
from authority.names.identifiers import FORMER_GND, FORMER_NUMBERS, identifier_key
from authority.names.terms import LONGEST_START, joined_words, plain_words
from authority.signals import records_saved
from core.bulk import among, chunks, delete_rows, insert_rows
from core.elements.declaration import INTERNAL
from core.folding import sort_key
from core.locks import lock_for_writing

_TABLES = (Name, NameWord, OtherIdentifier)
_NAME_COLUMNS = ("record_id", "kind", "dates", "text", "key", "start", "folded", "is_preferred", "is_internal")


@receiver(records_saved)
def _index_saved(drafts: Sequence[RecordDraft], before: Mapping[int, RecordDraft], **_signal: Any) -> None:
    changed = [d for d in drafts if d.pk not in before or _indexed(d) != _indexed(before[d.pk])]
    for table in _TABLES:
        delete_rows(table, "record_id", [draft.pk for draft in changed if draft.pk in before])
    if changed:
        _add(changed)


def rebuild() -> None:
    with transaction.atomic():
        lock_for_writing()
        with connection.cursor() as cursor:
            for table in (*_TABLES, Word):
                cursor.execute(f"DELETE FROM {table._meta.db_table}")
        for drafts in _all_drafts():
            _add(drafts)


def stale_records() -> list[int]:
    """The records whose names in the index are not those that they have."""
    stale = []
    for drafts in _all_drafts():
        indexed: dict[int, dict[str, bool]] = {draft.pk: {} for draft in drafts}
        rows = Name.objects.filter(record__in=list(indexed)).values_list("record", "text", "is_internal")
        for pk, text, is_internal in rows:
            indexed[pk][text] = is_internal
        stale += [draft.pk for draft in drafts if indexed[draft.pk] != _names(draft)]
    return stale


def _all_drafts() -> Iterator[list[RecordDraft]]:
    for pks in chunks(list(Record.objects.order_by("pk").values_list("pk", flat=True))):
        yield [record.draft() for record in Record.objects.filter(pk__in=pks).order_by("pk")]


def _indexed(draft: RecordDraft) -> object:
    existence = draft.description.get("existence"), draft.from_gnd.get("existence")
    return draft.kind, existence, list(_names(draft).items()), _identifiers(draft)


def _names(draft: RecordDraft) -> dict[str, bool]:
    """Each name and whether it is internal, the preferred one first. The GND's counts even where ours replaces it."""
    names: dict[str, bool] = {}
    for element in NAME_ELEMENTS:
        for description in (draft.description, draft.from_gnd):
            for statement in description.get(element, ()):
                if text := statement.get("text"):
                    names[text] = names.get(text, True) and bool(statement.get(INTERNAL))
    return names


def _identifiers(draft: RecordDraft) -> set[str]:
    statements = (*draft.description.get("identifiers", ()), *draft.from_gnd.get("identifiers", ()))
    former = {identifier_key(FORMER_GND, s["text"]) for s in draft.from_gnd.get(FORMER_NUMBERS, ())}
    return former | {identifier_key(s.get("kind", ""), s["text"]) for s in statements if s.get("text")}


def _add(drafts: Sequence[RecordDraft]) -> None:
    names, name_words = [], []
    dates = dict(Record.objects.filter(pk__in=among([draft.pk for draft in drafts])).values_list("pk", "dates"))
    for draft in drafts:
        internal: dict[str, bool] = {}
        record = draft.pk, draft.kind, dates[draft.pk]
        for number, (text, is_internal) in enumerate(_names(draft).items()):
            plain = plain_words(text)
            words = plain + joined_words(text)
            start, folded = " ".join(plain)[:LONGEST_START], " " + " ".join(words)
            names.append((*record, text, sort_key(text), start, folded, number == 0, is_internal))
            for word in words:
                internal[word] = is_internal and internal.get(word, True)
        name_words += [(draft.pk, word, draft.kind, is_internal) for word, is_internal in internal.items()]
    insert_rows(Name, _NAME_COLUMNS, names)
    insert_rows(NameWord, ("record_id", "word", "kind", "is_internal"), name_words)
    insert_rows(OtherIdentifier, ("record_id", "key"), [(d.pk, key) for d in drafts for key in _identifiers(d)])
    _add_words({row[1] for row in name_words})


def _add_words(words: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for chunk in chunks(sorted(words), 500):
            values = ", ".join(["(%s)"] * len(chunk))
            cursor.execute(f"INSERT INTO {Word._meta.db_table} (word) VALUES {values} ON CONFLICT DO NOTHING", chunk)
