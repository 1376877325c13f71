"""Deletes or unlinks the tracked rows that point at a deleted object, and restores them with it.

The key's `on_delete` decides. With `CASCADE` the row goes and returns with the object. With `SET_NULL`, and in a
many-to-many field, only the link does. Both follow a record that is merged. `PROTECT` refuses the deletion.
"""

from collections.abc import Collection, Iterator, Mapping
from typing import Any, NamedTuple

from django.core import checks
from django.db import models
from django.utils.translation import gettext as _

from core.db.bulk import among
from core.errors import Refused
from core.files.uses import without_purged_files
from core.history.kinds import State, TrackedKind, all_kinds
from core.history.recording import Log
from core.models import Change, ChangeSet


class _Reference(NamedTuple):
    kind: TrackedKind
    key: str
    """The field's key in the state."""
    is_many: bool
    cascades: bool

    def targets(self, state: State) -> list[int]:
        value = state.get(self.key)
        return list(value or ()) if self.is_many or value is None else [value]

    def pointing_at(self, state: State, targets: Collection[int]) -> State:
        rest = {key: value for key, value in state.items() if key != self.key}
        if not targets:
            return rest
        return rest | {self.key: sorted(targets) if self.is_many else min(targets)}


def release(log: Log, model: type[models.Model], pks: Collection[int], heirs: Mapping[int, int] | None = None) -> None:
    """Call this before objects are deleted. `heirs` are those that take the place of some."""
    going, heirs = set(pks), heirs or {}
    for reference in _references_to(model):
        kind = reference.kind
        rows = kind.model._base_manager.filter(**{f"{reference.key}__in": among(list(going))})
        states = kind.load(set(rows.values_list("pk", flat=True)) - (going if kind.model is model else set()))
        if not states:
            continue
        # An undo has taken back its own steps by now, so these rows are later work.
        if log.change_set.undoes_id and kind.bars_undo:
            pk, state = next(iter(states.items()))
            needed = model._base_manager.get(pk=min(going.intersection(reference.targets(state))))
            raise still_needed(needed, kind.model._base_manager.get(pk=pk))
        left = {pk: {heirs.get(t, t) for t in reference.targets(state)} - going for pk, state in states.items()}
        orphans = {pk for pk in states if reference.cascades and not left[pk]}
        kind.check_release(log, orphans)
        with log.as_system():
            kind.put(log, {pk: reference.pointing_at(states[pk], left[pk]) for pk in states if pk not in orphans})
            with log.deleting_dependants():
                kind.remove(log, orphans)


def regain(log: Log, model: type[models.Model], pks: Collection[int], deletion: ChangeSet) -> None:
    """Call this once objects are back from the trash. An undo needs no help: it replays every step."""
    back = set(pks)
    for reference in _references_to(model) if back else ():
        kind = reference.kind
        changes = deletion.changes.filter(kind=kind.name).exclude(action=Change.Action.CREATE).order_by("pk")
        concerned = [change for change in changes if back.intersection(reference.targets(change.before))]
        present = kind.load([change.object_id for change in concerned])
        states = {}
        for change in concerned:
            state = present.get(change.object_id)
            if state is None and change.action == Change.Action.DELETE:
                states[change.object_id] = change.before
            elif state is not None and (reference.is_many or not reference.targets(state)):
                lost = back.intersection(reference.targets(change.before))
                states[change.object_id] = reference.pointing_at(state, {*reference.targets(state), *lost})
        states = without_purged_files(kind.model, states)
        with log.as_system():
            kind.put(log, states)
        regain(log, kind.model, states.keys() - present.keys(), deletion)


def still_needed(needed: object, user: object) -> Refused:
    return Refused(_("“%(name)s” is still needed by “%(user)s”.") % {"name": needed, "user": user})


def check_references(**_options: Any) -> list[checks.Error]:
    """A system check: no deletion may take a row away that the history does not hold and that cannot be derived."""
    tracked = {kind.model for kind in all_kinds()}
    hint = "Register the model as tracked, use PROTECT, or set `is_derived = True` if losing its rows loses nothing."
    return [
        checks.Error(f"Deleting a {kind.name} would change these rows for good.", hint, field, "konvolut.E001")
        for kind in all_kinds()
        if kind.goes_to_trash
        for field in _fields_to(kind.model)
        if field.model not in tracked and not getattr(field.model, "is_derived", False)
    ]


def _references_to(model: type[models.Model]) -> list[_Reference]:
    """Those that cascade come first, so that a row which goes keeps its other links."""
    kinds = {kind.model: kind for kind in all_kinds()}
    references = [
        _Reference(
            kinds[field.model], field.attname, field.many_to_many, field.remote_field.on_delete is models.CASCADE
        )
        for field in _fields_to(model)
        if field.model in kinds
    ]
    return sorted(references, key=lambda reference: not reference.cascades)


def _fields_to(model: type[models.Model]) -> Iterator[Any]:
    """The fields whose rows a deletion would change."""
    for relation in model._meta.get_fields(include_hidden=True):
        if not isinstance(relation, models.ForeignObjectRel) or relation.field.model._meta.auto_created:
            continue
        if relation.on_delete not in (models.PROTECT, models.RESTRICT, models.DO_NOTHING):
            yield relation.field
