"""The records that a name stands for when it is typed into a search for units."""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from django.db.models import Q, QuerySet

from authority.models import Record
from authority.resolving.written import read_name
from authority.search import name_words
from authority.search.by_name import best_hits, names_of
from authority.search.name_terms import plain_words, terms_of
from authority.search.query import find_among
from core.accounts.rights import Reader
from core.text.folding import clean_line

LONGEST_NAME, OFFERED = 300, 8
_YEAR = re.compile(r"\b\d{4}\b")


class Meant(NamedTuple):
    records: list[int]
    passes_over: bool = False
    """There are longer names that start so. A closing `*` would take them too."""


def records_meant(text: str, among: QuerySet[Record], *, by: Reader) -> Meant:
    """Each word starts a word of the name. A whole name wins over longer ones, and so does a whole surname."""
    text = clean_line(text)[:LONGEST_NAME]
    written = read_name(text.rstrip("* "))
    if numbered := _numbered(written.identifier or written.number or text, among):
        return Meant([numbered.pk])
    if written.identifier or written.number or not (terms := terms_of(written.text)):
        return Meant([])
    words = [term for term in terms if not _YEAR.fullmatch(term)] or terms
    years = {*terms, *_YEAR.findall(written.dates)} - set(words)
    names = names_of(among, by=by).filter(
        *(Q(folded__contains=f" {word}") for word in words),
        *(Q(dates__contains=year) | Q(folded__contains=year) for year in years),
        record__in=_rarest(words),
    )
    merits: dict[int, tuple[int, ...]] = {}
    for pk, name, folded, dates in names.values_list("record", "text", "folded", "dates"):
        if _start_different_words(words, folded.split()):
            merit = (bool(written.dates) and dates == written.dates, *_merit(words, name))
            merits[pk] = max(merit, merits.get(pk, ()))
    best = max(merits.values(), default=())
    records = sorted(pk for pk, merit in merits.items() if merit == best or text.endswith("*"))
    return Meant(records, len(records) < len(merits))


def _rarest(words: Sequence[str]) -> name_words.RecordKeys:
    """The records for the word that narrows most, as far as that is quick to tell. The longest may be a forename."""
    each = [name_words.starting(word) for word in sorted(words, key=len, reverse=True)[:3]]
    return next(filter(name_words.are_few, each), each[0]) if len(each) > 1 else each[0]


def _numbered(text: str, among: QuerySet[Record]) -> Record | None:
    return find_among(among, text) if any(character.isdigit() for character in text) else None


def _start_different_words(starts: Sequence[str], words: Sequence[str]) -> bool:
    """`M. Müller` is not every Müller."""
    left = list(words)
    for start in sorted(starts, key=len, reverse=True):
        if (word := next((word for word in left if word.startswith(start)), None)) is None:
            return False
        left.remove(word)
    return True


def _merit(words: Sequence[str], name: str) -> tuple[bool, int, bool]:
    """Whether they are the whole name, how many are whole words, and whether the surname is among those."""
    theirs = plain_words(name)
    whole = [word for word in words if len(word) > 1 and word in theirs]
    is_whole_name = len(whole) > 1 and sorted(whole) == sorted(words) == sorted(theirs)
    return is_whole_name, len(whole), not set(whole).isdisjoint(plain_words(name.partition(",")[0]))


def offered_names(text: str, among: QuerySet[Record], *, by: Reader) -> list[dict[str, str]]:
    """For the list under a field: each `name` stands for its record alone."""
    records_of = cache(lambda form: records_meant(form, among, by=by).records)

    def unmistakable(record: Record) -> str:
        forms = (form for form in (record.name, str(record)) if records_of(form) == [record.pk])
        return next(forms, f"{str(record)[: LONGEST_NAME // 2]} [ID {record.identifier}]")

    hits = best_hits(text[:LONGEST_NAME], among, by=by, limit=OFFERED)
    return [{"name": unmistakable(record), "note": variant or record.dates} for record, variant in hits]
