"""Keeps the index of names in step with the records. The store deletes a removed record's rows itself."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from django.db.models import Model
from django.utils.translation import gettext as _

from authority.description.elements import NAME_ELEMENTS
from authority.models import Record, RecordDraft
from authority.models.names import Name, NameWord, OtherIdentifier, Word
from authority.search.identifiers import FORMER_GND, FORMER_NUMBERS, identifier_key
from authority.search.name_terms import LONGEST_START, joined_words, plain_words
from authority.sharing.ownership import portions
from authority.store.columns import all_records
from authority.store.events import RecordsChanged
from core.db.bulk import Values, among, delete_rows, insert_rows
from core.db.projections import Damage, wrong_owners
from core.elements.declaration import Statement
from core.text.folding import sort_key

_COLUMNS: dict[type[Model], tuple[str, ...]] = {
    Name: ("record_id", "kind", "dates", "key", "start", "folded", "is_preferred", "text", "is_internal", "keeper"),
    NameWord: ("record_id", "kind", "word", "is_internal", "keeper"),
    OtherIdentifier: ("record_id", "key", "is_internal", "keeper"),
}


class _Entry(NamedTuple):
    text: str
    is_internal: bool = False
    keeper: int | None = None


def apply(event: RecordsChanged) -> None:
    edited = [new for new, old in event.edits() if _indexed(new) != _indexed(old)]
    for table in _COLUMNS:
        delete_rows(table, "record_id", [draft.pk for draft in edited])
    if changed := [*edited, *(draft for draft in event.saved if draft.pk not in event.before)]:
        _add(changed)


def rebuild() -> None:
    Word.objects.all().delete()
    for table in _COLUMNS:
        table._base_manager.all().delete()
    for records in all_records():
        _add([record.draft() for record in records])


def verify() -> Iterator[Damage]:
    wrong = set(NameWord.objects.exclude(word__in=Word.objects.values("word")).values_list("record", flat=True))
    for records in all_records():
        for table, rows in _rows([record.draft() for record in records]).items():
            wrong |= wrong_owners(table, _COLUMNS[table], [record.pk for record in records], rows)
    if wrong:
        yield Damage(_("The index of names is wrong for %(count)s authority records.") % {"count": len(wrong)})


def _indexed(draft: RecordDraft) -> object:
    existence = draft.description.get("existence"), draft.from_gnd.get("existence")
    return draft.kind, existence, _names(draft), _identifiers(draft)


def _names(draft: RecordDraft) -> list[_Entry]:
    """The preferred one first. The GND's counts even where ours replaces it."""
    return _distinct(_entries(draft, NAME_ELEMENTS, lambda statement: statement["text"]))


def _identifiers(draft: RecordDraft) -> list[_Entry]:
    former = [_Entry(identifier_key(FORMER_GND, s["text"])) for s in draft.from_gnd.get(FORMER_NUMBERS, ())]
    stated = _entries(draft, ["identifiers"], lambda s: identifier_key(s.get("kind", ""), s["text"]))
    return _distinct([*former, *stated])


def _entries(draft: RecordDraft, elements: Sequence[str], text_of: Callable[[Statement], str]) -> Iterator[_Entry]:
    local = {name: draft.description[name] for name in elements if name in draft.description}
    parts = [*portions(local, draft), (draft.from_gnd, False, None)]
    for element in elements:
        for portion, is_internal, keeper in parts:
            yield from (_Entry(text_of(s), is_internal, keeper) for s in portion.get(element, ()) if s.get("text"))


def _distinct(entries: Iterable[_Entry]) -> list[_Entry]:
    """What everyone finds needs no second entry for an institution that has written it too."""
    found = dict.fromkeys(entries)
    return [entry for entry in found if entry == (entry.text, False, None) or (entry.text, False, None) not in found]


def _add(drafts: Sequence[RecordDraft]) -> None:
    rows = _rows(drafts)
    for table, columns in _COLUMNS.items():
        insert_rows(table, columns, rows[table])
    words = {word for _record, _kind, word, *_readers in rows[NameWord]}
    known = Word.objects.filter(word__in=among(words)).values_list("word", flat=True)
    insert_rows(Word, ["word"], [(word,) for word in sorted(words.difference(known))])


def _rows(drafts: Sequence[RecordDraft]) -> dict[type[Model], Sequence[Values]]:
    names, name_words = [], []
    dates = dict(Record.objects.filter(pk__in=among(draft.pk for draft in drafts)).values_list("pk", "dates"))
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
    identifiers = [(draft.pk, *entry) for draft in drafts for entry in _identifiers(draft)]
    return {Name: names, NameWord: name_words, OtherIdentifier: identifiers}
