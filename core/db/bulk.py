"""Inserts, updates, deletes and selects many rows at once, without the cost of a model instance for each."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import islice
from typing import Any, TypeVar

from django.db import connection, models
from django.db.models.expressions import RawSQL
from django.utils import timezone

from core.fields import dump

T = TypeVar("T")
Values = Sequence[Any]


def chunks(values: Iterable[T], size: int = 2000) -> Iterator[list[T]]:
    remaining = iter(values)
    while chunk := list(islice(remaining, size)):
        yield chunk


def among(keys: Iterable[int] | Iterable[str]) -> RawSQL | list[Any]:
    """For `field__in=`: any number of keys, sent as one parameter."""
    values: list[Any] = list(keys)
    if not values:  # PostgreSQL could not tell the type of an empty array
        return []
    if connection.vendor == "postgresql":
        kind = "text" if isinstance(values[0], str) else "bigint"
        return RawSQL(f"SELECT unnest(%s::{kind}[])", [_array(values)])
    return RawSQL("SELECT value FROM json_each(%s)", [dump(values)])


def among_sql(column: str, values: Sequence[int] | Sequence[str]) -> tuple[str, list[Any]]:
    """The same as a condition for hand-written SQL, with its parameters."""
    if connection.vendor == "postgresql":
        return f"{column} = ANY(%s)", [_array(values)]
    return f"{column} IN (SELECT value FROM json_each(%s))", [dump(values)]


def _array(values: Sequence[int] | Sequence[str]) -> str:
    """PostgreSQL's array literal, which is many times quicker to make than the driver's own."""
    if values and isinstance(values[0], str):
        escaped = (str(value).replace("\\", "\\\\").replace('"', '\\"') for value in values)
        return '{"' + '","'.join(escaped) + '"}'
    return "{" + dump(values)[1:-1] + "}"


def stored_now() -> Any:
    """The present moment as a value for `insert_rows` and `update_rows`."""
    return connection.ops.adapt_datetimefield_value(timezone.now())


def insert_rows(model: type[models.Model], columns: Sequence[str], rows: Sequence[Values]) -> None:
    if not rows:
        return
    target = f"{model._meta.db_table} ({', '.join(_quoted(columns))})"
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql" and len(rows) > 20:
            with connection.wrap_database_errors, cursor.copy(f"COPY {target} FROM STDIN") as copy:
                for row in rows:
                    copy.write_row(row)
        else:
            cursor.executemany(f"INSERT INTO {target} VALUES ({', '.join(['%s'] * len(columns))})", rows)


def update_rows(model: type[models.Model], columns: Sequence[str], rows: Sequence[Values]) -> None:
    """Each row holds the values of `columns`, then the primary key."""
    if not rows:
        return
    table, names = model._meta.db_table, _quoted(columns)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql" and len(rows) > 20:
            types = {field.column: field.db_type(connection) for field in model._meta.concrete_fields}
            arrays = ", ".join(f"%s::{types[column]}[]" for column in columns)
            cursor.execute(
                f"UPDATE {table} SET {', '.join(f'{name} = given.{name}' for name in names)} "
                f"FROM unnest({arrays}, %s::bigint[]) AS given({', '.join(names)}, id) WHERE {table}.id = given.id",
                [list(values) for values in zip(*rows, strict=True)],
            )
        else:
            cursor.executemany(f"UPDATE {table} SET {', '.join(f'{n} = %s' for n in names)} WHERE id = %s", rows)


def delete_rows(model: type[models.Model], column: str, values: Iterable[int]) -> None:
    with connection.cursor() as cursor:
        for chunk in chunks(values):
            marks = ", ".join(["%s"] * len(chunk))
            cursor.execute(f"DELETE FROM {model._meta.db_table} WHERE {column} IN ({marks})", chunk)


def keys_to(model: type[models.Model], on_delete: object) -> list[Any]:
    """The foreign keys to a model."""
    relations = model._meta.get_fields(include_hidden=True)
    return [link.field for link in relations if isinstance(link, models.ManyToOneRel) and link.on_delete is on_delete]


def delete_with_derived(model: type[models.Model], pks: Collection[int]) -> None:
    """Any other row that still points at one of these fails the transaction, and is not lost."""
    for key in keys_to(model, models.CASCADE):
        if getattr(key.model, "is_derived", False):
            delete_rows(key.model, key.column, pks)
    delete_rows(model, "id", pks)


def _quoted(columns: Sequence[str]) -> list[str]:
    return [connection.ops.quote_name(column) for column in columns]
