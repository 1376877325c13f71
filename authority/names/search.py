"""Finding records by any of their names, whatever the diacritics, punctuation and word order.

`among` restricts a search to some records, and `public` leaves out the names that are marked as internal.
To restrict by kind, `kinds` is quicker than `among`.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import Any, NamedTuple

from django.db.models import Aggregate, Exists, Max, OuterRef, Q, QuerySet, TextField

from authority.models import Record
from authority.models.names import Name, NameWord, Word
from authority.names.terms import LONGEST_START, LONGEST_WORD, SHORTEST_INNER_TERM, needle, starting_with, terms_of
from core import bulk

_POOL = 60
"""So many names are read for ranking, in each of the two ways of finding them."""
_FEW_WORDS, _MANY_RECORDS, _NEWEST_NAMES = 300, 3000, 10_000


class Hit(NamedTuple):
    record: Record
    variant: str
    """The name that matched, if it is not the preferred one."""


def search_names(text: str, among: QuerySet[Record] | None = None, *, public: bool = False) -> QuerySet[Record]:
    """All records with a name that contains each word of the text. A year may also be one of the record's dates."""
    records = Record.objects.all() if among is None else among
    if not (terms := terms_of(text)):
        return records.none()
    return records.filter(pk__in=_containing(terms, names_of(None, public=public)).values("record"))


def best_hits(
    text: str,
    among: QuerySet[Record] | None = None,
    *,
    kinds: Collection[str] = (),
    public: bool = False,
    limit: int = 10,
) -> list[Hit]:
    """A few of `search_names`: whole names, then names that start so, then words that do, then the rest."""
    if not (terms := terms_of(text)):
        return []
    names, pool = names_of(among, public=public).filter(_of_kinds(kinds)), max(_POOL, limit)
    starting = names.filter(starting_with("start", " ".join(terms)[:LONGEST_START]), _has_all(terms))
    found = list(starting.order_by("start", "record", "kind", "pk")[:pool])
    if len({name.record_id for name in found}) < limit:
        found += _some_containing(terms, names, kinds, pool)
    return _ranked(found, terms, limit)


def hits_among(text: str, pks: Sequence[int]) -> list[Hit]:
    """Those of a few records that have a name whose words start like those of the text, in the given order."""
    terms = terms_of(text)
    names = Name.objects.filter(*(Q(folded__contains=f" {term}") for term in terms), record__in=pks)
    order = {pk: place for place, pk in enumerate(pks)}
    hits = _ranked(names, terms, len(pks)) if terms else []
    return sorted(hits, key=lambda hit: (bool(hit.variant), order[hit.record.pk]))


def matched_variants(text: str, pks: Sequence[int], *, public: bool = False) -> dict[int, str]:
    """For a page of results: the other name under which each record was found, if not under its preferred one."""
    terms = terms_of(text)
    names = names_of(None, public=public).filter(_has_all(terms), record__in=pks)
    return {hit.record.pk: hit.variant for hit in _ranked(names, terms, len(pks)) if hit.variant}


def with_word(word: str, *, prefix: bool = False, public: bool = False) -> QuerySet[NameWord]:
    """The rows for a folded word in any name. Take `.values("record")` as a subquery."""
    rows = NameWord.objects.filter(is_internal=False) if public else NameWord.objects.all()
    word = word[:LONGEST_WORD]
    return rows.filter(starting_with("word", word) if prefix else Q(word=word))


def names_of(among: QuerySet[Record] | None, *, public: bool) -> QuerySet[Name]:
    names = Name.objects.filter(is_internal=False) if public else Name.objects.all()
    return names if among is None else names.filter(Exists(among.filter(pk=OuterRef("record"))))


def _is_year(term: str) -> bool:
    return len(term) == 4 and term.isdigit()


def _has_all(terms: Sequence[str]) -> Q:
    condition, has_words = Q(), not all(map(_is_year, terms))
    for term in sorted(terms, key=len, reverse=True):
        in_name = Q(folded__contains=needle(term))
        condition &= in_name | Q(dates__contains=term) if has_words and _is_year(term) else in_name
    return condition


def _containing(terms: Sequence[str], names: QuerySet[Name]) -> QuerySet[Name]:
    """If a term is rare, only the records that have it are read. Otherwise reading through all names is quicker."""
    records = _few_records(terms, ())
    return names.filter(_has_all(terms), Q() if records is None else Q(record__in=records))


def _some_containing(terms: Sequence[str], names: QuerySet[Name], kinds: Collection[str], most: int) -> list[Name]:
    """Never reads all names. If every term is common, matches inside words are sought only among the newest."""
    names = names.filter(_has_all(terms))
    if (records := _few_records(terms, kinds)) is not None:
        return list(names.filter(record__in=records).order_by("record", "pk")[:most])
    newest = Name.objects.aggregate(newest=Max("pk"))["newest"] or 0
    found = list(names.filter(pk__gt=newest - _NEWEST_NAMES).order_by("-pk")[:most])
    if len(found) < most:
        shared = set.intersection(*(_with_word_start(term, kinds) for term in _telling(terms)))
        pks = sorted(map(int, shared))[:_MANY_RECORDS]
        found += names.filter(record__in=bulk.among(pks)).order_by("record", "pk")[:most]
    return found


def _with_word_start(term: str, kinds: Collection[str]) -> set[str]:
    """The records' keys come as one text, which is many times quicker than rows or the database's own intersection."""
    rows = with_word(term, prefix=True).filter(_of_kinds(kinds))
    return set((rows.aggregate(keys=_Joined("record"))["keys"] or "").split())


class _Joined(Aggregate):
    function, template, output_field = "GROUP_CONCAT", "%(function)s(CAST(%(expressions)s AS text), ' ')", TextField()

    def as_postgresql(self, *arguments: Any) -> Any:
        return self.as_sql(*arguments, function="STRING_AGG")


def _telling(terms: Sequence[str]) -> list[str]:
    return sorted([term for term in terms if not _is_year(term)] or terms, key=len, reverse=True)[:3]


def _few_records(terms: Sequence[str], kinds: Collection[str]) -> QuerySet[Any, Any] | None:
    """A subquery of few records among which all matches lie, if a term or the kind is rare enough for that."""
    for term in _telling(terms):
        rows = _rows_containing(term)
        if rows is not None and _are_few(records := rows.filter(_of_kinds(kinds)).values("record")):
            return records
    of_kinds = Record.objects.filter(kind__in=kinds).values("pk")
    return of_kinds if kinds and _are_few(of_kinds) else None


def _are_few(records: QuerySet[Any, Any]) -> bool:
    return records[:_MANY_RECORDS].count() < _MANY_RECORDS


def _of_kinds(kinds: Collection[str]) -> Q:
    return Q(kind__in=kinds) if kinds else Q()


def _rows_containing(term: str) -> QuerySet[NameWord] | None:
    """None if too many words contain it."""
    if len(term) < SHORTEST_INNER_TERM:
        return with_word(term, prefix=True)
    words = list(Word.objects.filter(word__contains=needle(term)).values_list("word", flat=True)[:_FEW_WORDS])
    return NameWord.objects.filter(word__in=words) if len(words) < _FEW_WORDS else None


def _ranked(names: Iterable[Name], terms: Sequence[str], limit: int) -> list[Hit]:
    phrase = " ".join(terms)

    def rank(name: Name) -> tuple[object, ...]:
        closeness = (name.start == phrase, name.start.startswith(phrase), all(f" {t}" in name.folded for t in terms))
        return -sum(closeness), not name.is_preferred, name.key, name.record_id, name.text

    variants: dict[int, str] = {}
    for name in sorted(names, key=rank):
        if name.is_preferred or name.record_id not in variants:
            variants[name.record_id] = "" if name.is_preferred else name.text
    best = list(variants)[:limit]
    records = Record.objects.in_bulk(best)
    return [Hit(records[pk], variants[pk]) for pk in best if pk in records]
