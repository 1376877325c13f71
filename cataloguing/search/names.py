"""The authority records that a word or phrase stands for, under any of their names."""

from django.db.models import Exists, OuterRef, QuerySet

from authority.models import Record
from authority.search import by_name
from authority.search.name_terms import as_spoken
from cataloguing.search.conditions import Phrase, SoughtWord
from cataloguing.search.inflection import forms_of
from core.accounts.rights import Reader
from core.text.folding import fold


def with_word(word: SoughtWord, among: QuerySet[Record], by: Reader) -> set[int]:
    if word.is_start:
        rows = by_name.with_word(word.word, prefix=True, by=by)
    else:
        rows = by_name.words_of(by).filter(word__in=forms_of(word.word))
    return set(rows.filter(Exists(among.filter(pk=OuterRef("record")))).values_list("record", flat=True))


def with_phrase(phrase: Phrase, among: QuerySet[Record], by: Reader) -> set[int]:
    """An inverted name also counts in its natural order: "Thomas Mann" finds `Mann, Thomas`."""
    holders = by_name.with_word(max(phrase.words, key=len), by=by).values("record")
    names = by_name.names_of(among, by=by).filter(record__in=holders).values_list("record", "text")
    run = f" {' '.join(phrase.words)} "
    return {pk for pk, name in names if any(run in f" {fold(form)} " for form in (name, as_spoken(name)))}
