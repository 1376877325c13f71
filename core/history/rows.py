"""History, undo and trash for a model whose whole state is its row."""

from abc import abstractmethod
from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar, cast

from django.core.exceptions import NON_FIELD_ERRORS, FieldDoesNotExist, ValidationError
from django.db import connection, models
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django_stubs_ext import StrOrPromise

from core.accounts.rights import By, Right
from core.dates.showing import day_shown, moment_shown
from core.db.bulk import chunks
from core.db.events import publish
from core.errors import Refused
from core.files.uses import refuse_purged_files
from core.history import holds
from core.history.dependants import release, still_needed
from core.history.kinds import ELSEWHERE, State, TrackedKind, all_kinds, elsewhere_shown
from core.history.recording import Log, LogEntry
from core.models import Change

M = TypeVar("M", bound=models.Model)


@dataclass(frozen=True)
class RowsChanged:
    """Rows of a tracked model were saved or removed."""

    rows: Sequence[models.Model]
    former: Sequence[models.Model] = ()
    """What was stored before. Only `ManyRows` tells this."""


class TrackedModel(TrackedKind, Generic[M]):
    """Operations write such a model through `save`, `set_many` and `remove`. It may have any kind of field."""

    model: type[M]
    goes_to_trash = False
    write_right: Right | None = None
    """What it takes at the owner to change a row, by an operation or by an undo."""
    added_later: tuple[str, ...] = ()
    """Fields that an earlier release lacked. A state leaves them out while empty, so that its checksums still fit."""

    def __init__(self, name: str, label: StrOrPromise, model: type[M]) -> None:
        self.name, self.label, self.model = name, label, model
        self.fields = {f.attname: f for f in model._meta.concrete_fields if not (f.primary_key or f.generated)}
        self.many = {field.name: field for field in model._meta.many_to_many}

    @abstractmethod
    def owner(self, row: M) -> int | None:
        """The institution whose members may read the row's history; None for everyone with an account."""

    def scope(self, row: M) -> int | None:
        """The collection in whose history the row's changes stand."""
        return None

    def prepare(self, row: M) -> None:
        """Complete or correct a row before it is compared with the stored one."""

    def check(self, log: Log, row: M) -> None:
        """Refuse a changed row, by a rule that undo must keep too."""

    def save(self, log: Log, *rows: M) -> None:
        self._write(log, rows, {})

    def set_many(self, log: Log, row: M, name: str, pks: Iterable[int]) -> None:
        """Set a many-to-many field of a row that has been saved."""
        self.put(log, {row.pk: self.load([row.pk])[row.pk] | {name: sorted(set(pks))}})

    def load(self, pks: Collection[int]) -> dict[int, State]:
        return {row.pk: self._state(row) for row in self.rows(pks)}

    def put(self, log: Log, states: Mapping[int, State]) -> None:
        self._write(log, [self._row(pk, state) for pk, state in states.items()], states)

    def remove(self, log: Log, pks: Collection[int]) -> None:
        self._require(log, self.rows(pks))
        release(log, self.model, pks)
        rows = self.rows(pks)
        log.record(self.name, [self._entry(row, self._state(row), None) for row in rows])
        for row in rows:
            self._delete(row)
        publish(RowsChanged(rows))

    def rows(self, pks: Collection[int]) -> list[M]:
        rows = self.model._base_manager.prefetch_related(*self.many)
        return [row for chunk in chunks(pks) for row in rows.filter(pk__in=chunk)]

    def as_read_by(self, by: By, change: Change, state: State) -> State:
        """What a row points at may since have gone to another institution, whose present name for it is its own."""
        kinds: dict[object, TrackedKind] = {kind.model: kind for kind in all_kinds()}
        targets = {key: kinds.get(self.fields[key].related_model) for key in state.keys() & self.fields.keys()}
        gone = [key for key, kind in targets.items() if kind and state[key] and kind.has_left(state[key], change.owner)]
        return state | dict.fromkeys(gone, ELSEWHERE)

    def key_label(self, key: str) -> str:
        try:
            return str(capfirst(getattr(self.model._meta.get_field(key), "verbose_name", key)))
        except FieldDoesNotExist:
            return key

    def show(self, key: str, value: Any) -> list[str]:
        field = self.fields.get(key) or self.many.get(key)
        if isinstance(value, bool):
            return [_("yes") if value else _("no")]
        if value in (None, "") or field is None:
            return []
        if field.is_relation and value == ELSEWHERE:
            return [elsewhere_shown()]
        if field.is_relation:
            pks = value if key in self.many else [value]
            found = _targets(field).in_bulk(pks)
            return [str(found.get(pk) or _("(deleted)")) for pk in pks]
        if isinstance(field, models.DateTimeField):
            return [moment_shown(field.to_python(value))]
        if isinstance(field, models.DateField):
            return [day_shown(field.to_python(value))]
        if isinstance(value, dict):
            return [f"{name}: {text}" for name, text in value.items()]
        if isinstance(value, list):
            return [str(entry) for entry in value]
        return [str(dict(field.flatchoices).get(value, value))]

    def _write(self, log: Log, rows: Sequence[M], given: Mapping[int, State]) -> None:
        """`given` are the states of those rows that come from the history, and keep even their `auto_now` fields."""
        refuse_purged_files(self.model, rows)
        stored = {row.pk: row for row in self.rows([row.pk for row in rows if row.pk])}
        written: list[tuple[M, State | None]] = []
        for row in rows:
            self.prepare(row)
            before = self._state(stored[row.pk]) if row.pk in stored else None
            many = self._many_in(given.get(row.pk, before or {}))
            if self._columns(row) | many == before:
                continue
            self._validate(row, is_new=before is None)
            self._require(log, [row, stored[row.pk]] if before else [row])
            self.check(log, row)
            self._refuse_links_to_held(log, self._columns(row) | many)
            if row.pk in given:
                row.save_base(raw=True)
            else:
                row.save()
            for name in self.many:
                getattr(row, name).set(many.get(name, ()))
            written.append((row, before))
        after = self.load([row.pk for row in rows])  # as the database has rounded and completed them
        changed = [(row, before) for row, before in written if before != after[row.pk]]
        log.record(self.name, [self._entry(row, before, after[row.pk]) for row, before in changed])
        publish(RowsChanged([row for row, _before in changed]))

    def _delete(self, row: M) -> None:
        try:
            row.delete()
        except models.ProtectedError as error:
            raise still_needed(row, next(iter(error.protected_objects))) from error

    def _require(self, log: Log, rows: Sequence[M]) -> None:
        if self.write_right:
            log.require(self.write_right, map(self.owner, rows))

    def _refuse_links_to_held(self, log: Log, state: State) -> None:
        """A long write may yet have to take away what it has brought back."""
        kinds = {kind.model: kind.name for kind in all_kinds()}
        wanted: dict[str, list[int]] = defaultdict(list)
        for key, field in (self.fields | self.many).items():
            if key in state and field.related_model in kinds:
                wanted[holds.new(kinds[field.related_model])] += state[key] if key in self.many else [state[key]]
        log.refuse_if_held(wanted)

    def _entry(self, row: M, before: State | None, after: State | None) -> LogEntry:
        return LogEntry(row.pk, str(row), before, after, self.scope(row), self.owner(row))

    def _state(self, row: M) -> State:
        many = {name: sorted(other.pk for other in getattr(row, name).all()) for name in self.many}
        return self._columns(row) | {name: pks for name, pks in many.items() if pks}

    def _columns(self, row: M) -> State:
        state = {}
        for key, field in self.fields.items():
            value = getattr(row, key)
            if key in self.added_later and not value:
                continue
            if isinstance(value, str | int | float | list | dict):
                state[key] = value
            elif value is not None:
                state[key] = field.value_to_string(row)
        return state

    def _values(self, row: M) -> list[object]:
        return [*(field.get_db_prep_save(getattr(row, key), connection) for key, field in self.fields.items()), row.pk]

    def _many_in(self, state: State) -> State:
        """Without what has been deleted since."""
        found = {name: sorted(_targets(field).in_bulk(state.get(name, ()))) for name, field in self.many.items()}
        return {name: pks for name, pks in found.items() if pks}

    def _row(self, pk: int, state: State) -> M:
        """A key that an older release did not record takes the field's default."""
        values: dict[str, Any] = {key: None for key, field in self.fields.items() if field.null}
        for key, field in self.fields.items():
            is_optional_link = field.remote_field and field.remote_field.on_delete is models.SET_NULL
            if key in state and (not is_optional_link or _targets(field).filter(pk=state[key]).exists()):
                values[key] = field.to_python(state[key])
        return self.model(pk=pk, **values)

    def _validate(self, row: M, *, is_new: bool) -> None:
        row._state.adding = is_new
        try:
            row.full_clean(exclude=[f.name for f in self.fields.values() if getattr(row, f.attname) is None and f.null])
        except ValidationError as error:
            causes = [self._cause(key, fault) for key, faults in error.error_dict.items() for fault in faults]
            raise Refused(" ".join(causes)) from error

    def _cause(self, key: str, fault: ValidationError) -> str:
        message = " ".join(fault.messages)
        if fault.code == "invalid" and f"{key}_id" in self.fields:
            message = _("That has been deleted. Restore it from the trash first.")
        return message if key == NON_FIELD_ERRORS else f"{self.key_label(key)}: {message}"


class SharedModel(TrackedModel[M]):
    """For what all institutions of an installation share."""

    def owner(self, row: M) -> None:
        return None


def _targets(field: Any) -> models.Manager[Any]:
    return cast(models.Manager[Any], field.related_model._base_manager)
