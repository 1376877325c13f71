"""Dumps and loads rows in a form that fits both databases. Every model of ours is covered without being named."""

import base64
from collections.abc import Iterable, Iterator
from typing import Any, TypeAlias

import orjson
from django.apps import apps
from django.db import connection, models
from django.db.migrations.loader import MigrationLoader

from core.db.bulk import chunks, insert_rows
from core.db.migrating import Migrations, known_migrations
from konvolut.environment import PACKAGES

Model: TypeAlias = type[models.Model]
Field: TypeAlias = "models.Field[Any, Any]"

LEFT_OUT = {"cataloguing_searchentry", "cataloguing_posting", "core_receipt"}
"""The search index, which a restore builds anew, and the receipts for requests, which end with their sessions."""

_CONVERTED = {"BinaryField", "DateTimeField", "DateField", "TimeField", "DecimalField", "UUIDField"}


def ours(migrations: Iterable[tuple[str, str]]) -> Migrations:
    return {(label, name) for label, name in migrations if label in PACKAGES}


def models_at(migrations: Migrations) -> dict[str, Model]:
    """The models by table, as they are once these migrations of ours are applied."""
    registry: Any = apps
    if migrations != ours(known_migrations()):
        registry = MigrationLoader(None).project_state(sorted(migrations)).apps
    return {
        model._meta.db_table: model
        for model in registry.get_models(include_auto_created=True)
        if model._meta.app_label in PACKAGES and model._meta.managed and not model._meta.proxy
    }


def fields_of(model: Model) -> dict[str, Field]:
    return {str(field.column): field for field in model._meta.local_concrete_fields if not field.generated}


def dumped_rows(model: Model) -> Iterator[list[bytes]]:
    """Batches of lines."""
    quote = connection.ops.quote_name
    columns, key = ", ".join(map(quote, fields_of(model))), quote(str(model._meta.pk.column or ""))
    order = f" ORDER BY {key}" if model._meta.pk.column else ""
    options = orjson.OPT_NAIVE_UTC | orjson.OPT_APPEND_NEWLINE
    with connection.chunked_cursor() as cursor:
        cursor.execute(f"SELECT {columns} FROM {quote(model._meta.db_table)}{order}")
        while rows := cursor.fetchmany(1000):
            yield [orjson.dumps(row, _as_text, options) for row in rows]


def _as_text(value: Any) -> str:
    return base64.b64encode(value).decode() if isinstance(value, bytes | memoryview) else str(value)


def load_rows(model: Model, columns: list[str], lines: Iterable[bytes]) -> int:
    fields = fields_of(model)
    converted = [
        (at, fields[name]) for at, name in enumerate(columns) if fields[name].get_internal_type() in _CONVERTED
    ]
    count = 0
    for batch in chunks(lines):
        rows = [_row(line) for line in batch]
        for at, field in converted:
            for row in rows:
                row[at] = field.get_db_prep_save(field.to_python(row[at]), connection)
        insert_rows(model, columns, rows)
        count += len(rows)
    return count


def _row(line: bytes) -> list[Any]:
    row: list[Any] = orjson.loads(line)
    if b"\\u0000" in line and connection.vendor == "postgresql":  # which, unlike SQLite, cannot store it
        return [value.replace("\0", "\ufffd") if isinstance(value, str) else value for value in row]
    return row


def last_serial(model: Model) -> int:
    """History refers to deleted rows by their key, so a restored table must not hand one out again."""
    if not model._meta.auto_field:
        return 0
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("SELECT pg_get_serial_sequence(%s, %s)", [model._meta.db_table, model._meta.pk.column])
            cursor.execute(f"SELECT last_value - (NOT is_called)::int FROM {cursor.fetchone()[0]}")
        else:
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [model._meta.db_table])
        return int(cursor.fetchone()[0] or 0)


def continue_serial(model: Model, last: int) -> None:
    if not model._meta.auto_field:
        return
    table = model._meta.db_table
    last = max(last, model._base_manager.aggregate(last=models.Max("pk"))["last"] or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            # Unlike setval, this is rolled back with the rest if the restore fails.
            column = connection.ops.quote_name(str(model._meta.pk.column))
            cursor.execute(f"ALTER TABLE {table} ALTER {column} RESTART WITH {int(last) + 1}")
        else:
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute("INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, last])
