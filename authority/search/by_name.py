"""Finding records by any of their names, whatever the diacritics, punctuation and word order.

`by` is who searches: only names that they may read are found. `among` restricts a search to some records.
For a visitor it must be the gate's, and without it they find nothing. To restrict by kind, `kinds` is quicker.
"""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from django.db.models import Exists, Max, OuterRef, Q, QuerySet

from authority.models import Record
from authority.models.names import Name, NameWord
from authority.search import name_words
from authority.search.name_terms import LONGEST_START, LONGEST_WORD, needle, starting_with, terms_of
from authority.sharing.access import readable_rows
from core.accounts.rights import VISITOR, Reader
from core.db import bulk

_POOL = 60
"""So many names are read for ranking, in each of the two ways of finding them."""
_NEWEST_NAMES = 10_000


class Hit(NamedTuple):
    record: Record
    variant: str
    """The name that matched, if it is not the preferred one."""


def search_names(text: str, among: QuerySet[Record], *, by: Reader) -> QuerySet[Record]:
    """All records with a name that contains each word of the text. A year may also be one of the record's dates."""
    return among.filter(pk__in=names_with(text, by=by).values("record"))


def names_with(text: str, *, by: Reader) -> QuerySet[Name]:
    """The names behind `search_names`, for a subquery. If a term is rare, only the records that have it are read."""
    if not (terms := terms_of(text)):
        return Name.objects.none()
    names = _readable(by).filter(_has_all(terms))
    for term in _telling(terms):
        if (records := name_words.few_containing(term)) is not None:
            return names.filter(record__in=records)
    return names


def best_hits(
    text: str,
    among: QuerySet[Record] | None = None,
    *,
    kinds: Collection[str] = (),
    by: Reader,
    limit: int = 10,
) -> list[Hit]:
    """A few of `search_names`: whole names, then names that start so, then words that do, then the rest."""
    if not (terms := terms_of(text)):
        return []
    names, pool = names_of(among, by=by).filter(name_words.of_kinds(kinds)), max(_POOL, limit)
    starting = names.filter(starting_with("start", " ".join(terms)[:LONGEST_START]), _has_all(terms))
    found = list(starting.order_by("start", "record", "kind", "pk")[:pool])
    if len({name.record_id for name in found}) < limit:
        found += _some_containing(terms, names, kinds, pool)
    return _ranked(found, terms, limit)


def hits_among(text: str, pks: Sequence[int], *, by: Reader) -> list[Hit]:
    """Those of a few records that have a name whose words start like those of the text, in the given order."""
    terms = terms_of(text)
    names = _readable(by).filter(*(Q(folded__contains=f" {term}") for term in terms), record__in=pks)
    order = {pk: place for place, pk in enumerate(pks)}
    hits = _ranked(names, terms, len(pks)) if terms else []
    return sorted(hits, key=lambda hit: (bool(hit.variant), order[hit.record.pk]))


def matched_variants(text: str, pks: Sequence[int], *, by: Reader) -> dict[int, str]:
    """For a page of results: the other name under which each record was found, if not under its preferred one."""
    terms = terms_of(text)
    names = _readable(by).filter(_has_all(terms), record__in=pks)
    return {hit.record.pk: hit.variant for hit in _ranked(names, terms, len(pks)) if hit.variant}


def with_word(word: str, *, prefix: bool = False, by: Reader) -> QuerySet[NameWord]:
    """The rows for a folded word in any name. Take `.values("record")` as a subquery."""
    word = word[:LONGEST_WORD]
    return words_of(by).filter(starting_with("word", word) if prefix else Q(word=word))


def words_of(by: Reader) -> QuerySet[NameWord]:
    return NameWord.objects.filter(readable_rows(by))


def names_of(among: QuerySet[Record] | None, *, by: Reader) -> QuerySet[Name]:
    if among is not None:
        return _readable(by).filter(Exists(among.filter(pk=OuterRef("record"))))
    return Name.objects.none() if by is VISITOR else _readable(by)


def _readable(by: Reader) -> QuerySet[Name]:
    return Name.objects.filter(readable_rows(by))


def _is_year(term: str) -> bool:
    return len(term) == 4 and term.isdigit()


def _has_all(terms: Sequence[str]) -> Q:
    condition, has_words = Q(), not all(map(_is_year, terms))
    for term in sorted(terms, key=len, reverse=True):
        in_name = Q(folded__contains=needle(term))
        condition &= in_name | Q(dates__contains=term) if has_words and _is_year(term) else in_name
    return condition


def _some_containing(terms: Sequence[str], names: QuerySet[Name], kinds: Collection[str], most: int) -> list[Name]:
    """Never reads all names. Where the terms are too common, matches inside words come only from the newest."""
    names, telling = names.filter(_has_all(terms)).order_by("record", "pk"), _telling(terms)
    if kinds and name_words.are_few(of_kinds := Record.objects.filter(kind__in=kinds).values("pk")):
        return list(names.filter(record__in=of_kinds)[:most])
    rare = next((term for term in telling if name_words.are_few(name_words.starting(term, kinds))), None)
    if rare and (records := name_words.few_containing(rare, kinds)) is not None:
        return list(names.filter(record__in=records)[:most])
    newest = Name.objects.aggregate(newest=Max("pk"))["newest"] or 0
    found = list(names.filter(pk__gt=newest - _NEWEST_NAMES).order_by("-pk")[:most])
    if rare or len(found) < most:
        some = name_words.some_starting([rare] if rare else telling, kinds)
        found += names.filter(record__in=bulk.among(some))[:most]
    return found


def _telling(terms: Sequence[str]) -> list[str]:
    return sorted([term for term in terms if not _is_year(term)] or terms, key=len, reverse=True)[:3]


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
