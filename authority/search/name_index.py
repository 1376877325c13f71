"""Keeps the index of names in step with the records. The store deletes a removed record's rows itself."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from django.db import connection, transaction
from django.dispatch import receiver

from authority.description.elements import NAME_ELEMENTS
from authority.models import Record, RecordDraft
from authority.models.names import Name, NameWord, OtherIdentifier, Word
from authority.search.identifiers import FORMER_GND, FORMER_NUMBERS, identifier_key
from authority.search.name_terms import LONGEST_START, joined_words, plain_words
from authority.sharing.ownership import portions
from authority.store.signals import records_saved
from core.db.bulk import among, chunks, delete_rows, insert_rows
from core.db.locks import lock_for_writing
from core.elements.declaration import Description
from core.text.folding import sort_key

_TABLES = (Name, NameWord, OtherIdentifier)
_NAME_COLUMNS = ("record_id", "kind", "dates", "key", "start", "folded", "is_preferred")


class _Entry(NamedTuple):
    text: str
    is_internal: bool = False
    keeper: int | None = None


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
        indexed: dict[int, set[_Entry]] = {draft.pk: set() for draft in drafts}
        for pk, *entry in Name.objects.filter(record__in=list(indexed)).values_list("record", *_Entry._fields):
            indexed[pk].add(_Entry(*entry))
        stale += [draft.pk for draft in drafts if indexed[draft.pk] != set(_names(draft))]
    return stale


def _all_drafts() -> Iterator[list[RecordDraft]]:
    for pks in chunks(list(Record.objects.order_by("pk").values_list("pk", flat=True))):
        yield [record.draft() for record in Record.objects.filter(pk__in=pks).order_by("pk")]


def _indexed(draft: RecordDraft) -> object:
    existence = draft.description.get("existence"), draft.from_gnd.get("existence")
    return draft.kind, existence, _names(draft), _identifiers(draft)


def _names(draft: RecordDraft) -> list[_Entry]:
    """The preferred one first. The GND's counts even where ours replaces it."""
    parts = _portions(draft, NAME_ELEMENTS)
    return _distinct(
        _Entry(statement["text"], is_internal, keeper)
        for element in NAME_ELEMENTS
        for portion, is_internal, keeper in parts
        for statement in portion.get(element, ())
        if statement.get("text")
    )


def _identifiers(draft: RecordDraft) -> list[_Entry]:
    former = [_Entry(identifier_key(FORMER_GND, s["text"])) for s in draft.from_gnd.get(FORMER_NUMBERS, ())]
    stated = (
        _Entry(identifier_key(statement.get("kind", ""), statement["text"]), is_internal, keeper)
        for portion, is_internal, keeper in _portions(draft, ["identifiers"])
        for statement in portion.get("identifiers", ())
        if statement.get("text")
    )
    return _distinct([*former, *stated])


def _portions(draft: RecordDraft, elements: Iterable[str]) -> list[tuple[Description, bool, int | None]]:
    local = {name: draft.description[name] for name in elements if name in draft.description}
    return [*portions(local, draft), (draft.from_gnd, False, None)]


def _distinct(entries: Iterable[_Entry]) -> list[_Entry]:
    """What everyone finds needs no second entry for an institution that has written it too."""
    found = dict.fromkeys(entries)
    return [entry for entry in found if entry == (entry.text, False, None) or (entry.text, False, None) not in found]


def _add(drafts: Sequence[RecordDraft]) -> None:
    names, name_words = [], []
    dates = dict(Record.objects.filter(pk__in=among([draft.pk for draft in drafts])).values_list("pk", "dates"))
    for draft in drafts:
        own_words: list[_Entry] = []
        record = draft.pk, draft.kind, dates[draft.pk]
        for number, name in enumerate(_names(draft)):
            plain = plain_words(name.text)
            words = plain + joined_words(name.text)
            start, folded = " ".join(plain)[:LONGEST_START], " " + " ".join(words)
            names.append((*record, sort_key(name.text), start, folded, number == 0, *name))
            own_words += [_Entry(word, name.is_internal, name.keeper) for word in words]
        name_words += [(draft.pk, draft.kind, *word) for word in _distinct(own_words)]
    insert_rows(Name, (*_NAME_COLUMNS, *_Entry._fields), names)
    insert_rows(NameWord, ("record_id", "kind", "word", "is_internal", "keeper"), name_words)
    identifiers = [(draft.pk, *entry) for draft in drafts for entry in _identifiers(draft)]
    insert_rows(OtherIdentifier, ("record_id", "key", "is_internal", "keeper"), identifiers)
    _add_words({row[2] for row in name_words})


def _add_words(words: Iterable[str]) -> None:
    with connection.cursor() as cursor:
        for chunk in chunks(sorted(words), 500):
            values = ", ".join(["(%s)"] * len(chunk))
            cursor.execute(f"INSERT INTO {Word._meta.db_table} (word) VALUES {values} ON CONFLICT DO NOTHING", chunk)
