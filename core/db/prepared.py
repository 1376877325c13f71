"""Queries whose SQL is built once. For a small one, building takes the ORM five times as long as running it.

    @Prepared
    def _titles(parent: Slot, levels: Slot) -> QuerySet[Unit, str]:
        return Unit.objects.filter(parent=parent, level__in=levels).values_list("title", flat=True)

    titles = _titles(unit.pk, ["file", "item"])

Only the SQL is kept, never a row. The function runs once a day for each set of keyword arguments, so it must depend on
nothing but those and the date. In place of each positional argument it gets a slot, which can only be compared.

It reads rows with the ORM's own converters, which are not public, so a new feature release of Django needs a look here.
"""

import datetime
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from django.core.exceptions import EmptyResultSet
from django.db import DEFAULT_DB_ALIAS, connections
from django.db.models import BigIntegerField, QuerySet
from django.db.models import query as orm
from django.db.models.expressions import RawSQL
from django.utils import timezone

from core.db.bulk import among

Row = TypeVar("Row")
Slot: TypeAlias = Any
"""Stands for a number, a text, or what `among` takes. `None` and an empty list arrive as they are."""
Argument: TypeAlias = int | str | Iterable[int] | Iterable[str] | None

_NOTHING, _NO_KEYS = "nothing", "no keys"


class _Place(NamedTuple):
    """Among the parameters of the SQL, for the argument with this index."""

    argument: int


class Prepared(Generic[Row]):
    """The query set gives models, with `select_related` if wanted, or a `values_list`, plain or flat."""

    def __init__(self, build: Callable[..., QuerySet[Any, Row]]) -> None:
        self._build = build
        self._statement = lru_cache(maxsize=256)(self._compile)

    def __call__(self, *arguments: Argument, **fixed: Hashable) -> list[Row]:
        return self.sliced(None, *arguments, **fixed)

    def first(self, *arguments: Argument, **fixed: Hashable) -> Row | None:
        return next(iter(self.sliced(range(1), *arguments, **fixed)), None)

    def sliced(self, part: range | None, *arguments: Argument, **fixed: Hashable) -> list[Row]:
        database, sent = connections[DEFAULT_DB_ALIAS], [_as_sent(argument) for argument in arguments]
        forms = tuple(form for form, _value in sent)
        statement = self._statement(forms, database.vendor, timezone.localdate(), **fixed)
        if statement is None or (part is not None and not part):
            return []
        limits = "" if part is None else " " + database.ops.limit_offset_sql(part.start, part.stop)
        parameters: list[Any] = [sent[p.argument][1] if isinstance(p, _Place) else p for p in statement.parameters]
        with database.cursor() as cursor:
            cursor.execute(statement.sql + limits, parameters)
            return list(statement.read(cursor.fetchall()))

    def _compile(self, forms: Sequence[str], _vendor: str, _day: datetime.date, **fixed: Any) -> "_Statement | None":
        slots = [_slot(form, index) for index, form in enumerate(forms)]
        try:
            return _Statement(self._build(*slots, **fixed))
        except EmptyResultSet:
            return None


def _as_sent(argument: Argument) -> tuple[str, object]:
    """The SQL that stands for it, and the parameter for that."""
    if argument is None:
        return _NOTHING, None
    if isinstance(argument, str):
        return "%s", str(argument)
    if isinstance(argument, int):  # one that no column can hold equals nothing, and SQLite would refuse it
        return "%s", argument if abs(argument) <= BigIntegerField.MAX_BIGINT else None
    keys = among(argument)
    return (keys.sql, keys.params[0]) if isinstance(keys, RawSQL) else (_NO_KEYS, None)


def _slot(form: str, index: int) -> Slot:
    return None if form == _NOTHING else [] if form == _NO_KEYS else RawSQL(form, [_Place(index)])


class _Statement:
    """The SQL of a query set, and what Django's own iterables would make of its rows."""

    def __init__(self, rows: QuerySet[Any, Any]) -> None:
        self._kind = rows._iterable_class
        if self._kind not in (orm.ModelIterable, orm.ValuesListIterable, orm.FlatValuesListIterable):
            raise TypeError("A prepared query gives models, tuples or single values.")
        compiler: Any = rows.query.get_compiler(DEFAULT_DB_ALIAS)
        self.sql, self.parameters = compiler.as_sql()
        columns = [column for column, _sql, _alias in compiler.select]
        self._compiler, self._converters = compiler, compiler.get_converters(columns)
        if self._kind is orm.ModelIterable:
            if compiler.annotation_col_map:
                raise TypeError("A prepared query gives models without annotations.")
            self._model, own = rows.model, compiler.klass_info["select_fields"]
            self._names = [columns[index].target.attname for index in own]
            populators = orm.get_related_populators  # type: ignore[attr-defined]
            self._related = populators(compiler.klass_info, compiler.select, DEFAULT_DB_ALIAS)

    def read(self, rows: Iterable[Any]) -> Iterator[Any]:
        for row in self._compiler.apply_converters(rows, self._converters) if self._converters else rows:
            if self._kind is orm.FlatValuesListIterable:
                yield row[0]
            elif self._kind is orm.ValuesListIterable:
                yield tuple(row[: self._compiler.col_count])
            else:
                instance = self._model.from_db(DEFAULT_DB_ALIAS, self._names, row[: len(self._names)])
                for related in self._related:
                    related.populate(row, instance)
                yield instance
