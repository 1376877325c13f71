"""Columns that behave alike on SQLite and PostgreSQL."""

from typing import Any

import orjson
from django.db import models
from django.db.backends.base.base import BaseDatabaseWrapper


def dump(value: Any) -> str:
    return orjson.dumps(value).decode()


class DocumentField(models.Field[Any, Any]):
    """JSON kept as text. Nothing queries inside it, and text is quicker than either database's JSON type."""

    def get_internal_type(self) -> str:
        return "TextField"

    def from_db_value(self, value: str | None, expression: Any, connection: BaseDatabaseWrapper) -> Any:
        return None if value is None else orjson.loads(value)

    def get_prep_value(self, value: Any) -> str | None:
        return None if value is None else dump(value)

    def value_to_string(self, obj: models.Model) -> Any:
        """For `dumpdata`, which writes it as JSON, as it does with Django's own JSON field."""
        return self.value_from_object(obj)


class KeyField(models.TextField[str, str]):
    """Text that is compared byte by byte, whatever the database's locale."""

    def db_parameters(self, connection: BaseDatabaseWrapper) -> Any:
        parameters: dict[str, Any] = dict(super().db_parameters(connection))
        if connection.vendor == "postgresql":
            parameters["collation"] = "C"
        return parameters
