"""History for models whose whole state is their row."""

import datetime
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from django.core.exceptions import FieldDoesNotExist, ValidationError
from django.db import models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from core.db.bulk import chunks
from core.db.events import publish
from core.errors import Refused
from core.history.kinds import State, TrackedKind
from core.history.recording import Log, LogEntry

M = TypeVar("M", bound=models.Model)


@dataclass(frozen=True)
class RowsChanged:
    """Rows of a tracked model were saved or removed."""

    rows: Sequence[models.Model]


class TrackedModel(TrackedKind, Generic[M]):
    """Operations write such a model through `save` and `remove`. Override `check` for rules that undo must keep too."""

    goes_to_trash = False

    def __init__(self, name: str, label: StrOrPromise, model: type[M]) -> None:
        self.name, self.label, self.model = name, label, model
        self.fields = {f.attname: f for f in model._meta.concrete_fields if not f.primary_key}

    def check(self, log: Log, row: M) -> None:
        """Refuse a row that is about to be saved."""

    def owner(self, row: M) -> int | None:
        """The institution whose members may read the row's history; None for everyone with an account."""
        return getattr(row, "institution_id", None)

    def save(self, log: Log, *rows: M) -> None:
        before = self.load([row.pk for row in rows if row.pk])
        entries = []
        for row in rows:
            if (after := self._state(row)) != (old := before.get(row.pk)):
                self._validate(row, is_new=old is None)
                self.check(log, row)
                row.save()
                entries.append(LogEntry(row.pk, str(row), old, after, owner=self.owner(row)))
        log.record(self.name, entries)
        publish(RowsChanged(rows))

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {row.pk: self._state(row) for row in self._rows(pks)}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        self.save(log, *(self._row(pk, state) for pk, state in states.items()))

    def remove(self, log: Log, pks: Collection[int]) -> None:
        rows = self._rows(pks)
        log.record(
            self.name, [LogEntry(row.pk, str(row), self._state(row), None, owner=self.owner(row)) for row in rows]
        )
        for row in rows:
            try:
                row.delete()
            except models.ProtectedError as error:
                names = {"name": row, "user": next(iter(error.protected_objects))}
                raise Refused(_("“%(name)s” is still needed by “%(user)s”.") % names) from error
        publish(RowsChanged(rows))

    def key_label(self, key: str) -> str:
        try:
            return str(capfirst(getattr(self.model._meta.get_field(key), "verbose_name", key)))
        except FieldDoesNotExist:
            return key

    def show(self, key: str, value: Any) -> list[str]:
        if isinstance(value, bool):
            return [_("yes") if value else _("no")]
        if value in (None, ""):
            return []
        field = self.fields[key]
        if isinstance(field, models.ForeignKey):
            return [str(field.target_field.model._base_manager.filter(pk=value).first() or _("(deleted)"))]
        if isinstance(value, dict):
            return [f"{name}: {text}" for name, text in value.items()]
        return [str(dict(field.flatchoices).get(value, value))]

    def _rows(self, pks: Collection[int]) -> list[M]:
        return [row for chunk in chunks(pks) for row in self.model._base_manager.filter(pk__in=chunk)]

    def _state(self, row: M) -> State:
        values = {key: getattr(row, key) for key in self.fields}
        return {k: v.isoformat() if isinstance(v, datetime.date) else v for k, v in values.items() if v is not None}

    def _row(self, pk: int, state: State) -> M:
        """A key that an older release did not record takes the field's default."""
        known = {key: field.to_python(state[key]) for key, field in self.fields.items() if key in state}
        return self.model(pk=pk, **{key: None for key, field in self.fields.items() if field.null} | known)

    def _validate(self, row: M, *, is_new: bool) -> None:
        row._state.adding = is_new
        try:
            row.full_clean(exclude=[f.name for f in self.fields.values() if getattr(row, f.attname) is None and f.null])
        except ValidationError as error:
            causes = [
                f"{self.key_label(key)}: {message}" if key != "__all__" else message
                for key, messages in error.message_dict.items()
                for message in messages
            ]
            raise Refused(" ".join(causes)) from error
