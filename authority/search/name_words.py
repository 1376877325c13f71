"""Narrowing a search down to a few records, by the index of the words in their names."""

from collections.abc import Collection, Sequence
from typing import TypeAlias

import orjson
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models import Aggregate, Model, Q, QuerySet, TextField
from django.db.models.sql.compiler import SQLCompiler

from authority.models.names import NameWord, Word
from authority.search.name_terms import SHORTEST_INNER_TERM, needle, starting_with
from core.db.bulk import among

RecordKeys: TypeAlias = QuerySet[Model, object]
"""A subquery for `record__in`."""
_MANY_WORDS, _MANY_RECORDS = 300, 3000


def of_kinds(kinds: Collection[str]) -> Q:
    return Q(kind__in=kinds) if kinds else Q()


def are_few(records: RecordKeys) -> bool:
    return records[:_MANY_RECORDS].count() < _MANY_RECORDS


def starting(term: str, kinds: Collection[str] = ()) -> RecordKeys:
    """The records with a word that starts so."""
    return NameWord.objects.filter(starting_with("word", term), of_kinds(kinds)).values("record")


def few_containing(term: str, kinds: Collection[str] = ()) -> RecordKeys | None:
    """The records with a word that contains the term, or None if they are many."""
    records = starting(term, kinds)
    if len(term) >= SHORTEST_INNER_TERM:
        words = list(Word.objects.filter(word__contains=needle(term)).values_list("word", flat=True)[:_MANY_WORDS])
        if len(words) == _MANY_WORDS:
            return None
        records = NameWord.objects.filter(of_kinds(kinds), word__in=among(words)).values("record")
    return records if are_few(records) else None


def some_starting(terms: Sequence[str], kinds: Collection[str]) -> list[int]:
    """A few records, with words that start like as many of the terms as it takes to make them few."""
    shared = _keys(starting(terms[0], kinds))
    for term in terms[1:]:
        if len(shared) >= _MANY_RECORDS:
            shared = list(set(shared).intersection(_keys(starting(term, kinds))))
    return sorted(shared)[:_MANY_RECORDS]


def _keys(records: RecordKeys) -> list[int]:
    """Fetched as one text, which is many times quicker than rows or the database's own intersection."""
    return list(orjson.loads(f"[{records.aggregate(keys=_Joined('record'))['keys'] or ''}]"))


def listed(words: QuerySet[Word]) -> list[str]:
    """Likewise fetched as one text."""
    text: str | None = words.aggregate(words=_Joined("word"))["words"]
    return text.split(",") if text else []


class _Joined(Aggregate):
    function, template, output_field = "GROUP_CONCAT", "%(function)s(%(expressions)s)", TextField()

    def as_postgresql(self, compiler: SQLCompiler, connection: BaseDatabaseWrapper) -> object:
        return self.as_sql(compiler, connection, template="STRING_AGG(%(expressions)s::text, ',')")
