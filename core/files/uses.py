"""The rows that point at stored files, in whatever model."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.apps import apps
from django.db.models import Model
from django.utils.translation import gettext as _

from core.db.bulk import among
from core.errors import Refused
from core.models.files import Picture, StoredFile
from core.text.shortening import some_of


def keys_to_files(model: type[Model] | None = None) -> list[Any]:
    """The foreign keys of one model, or of all."""
    models = [model] if model else [model for model in apps.get_models() if model is not Picture]
    return [key for model in models for key in model._meta.concrete_fields if key.related_model is StoredFile]


def uses_of(file: StoredFile) -> list[str]:
    """Its name in each place, with the unit or whatever else has it. Only for those who may read everything."""
    rows = (row for key in keys_to_files() for row in key.model._base_manager.filter(**{key.name: file}).order_by("pk"))
    by_place = {(getattr(row, "name", file.taken_in_as), *_holder_keys(row).items()): row for row in rows}
    return [f"{name} ({_holders(row)})" for (name, *_place), row in by_place.items()]


def _holder_keys(row: Model) -> dict[str, int]:
    keys = (key for key in row._meta.concrete_fields if key.related_model not in (None, StoredFile, Picture))
    return {key.name: pk for key in keys if (pk := getattr(row, key.attname))}


def _holders(row: Model) -> str:
    holders = (getattr(row, name) for name in _holder_keys(row))
    return ", ".join(f"{getattr(holder, 'identifier', '')} {holder}".strip() for holder in holders)


def refuse_purged_files(model: type[Model], rows: Sequence[Model]) -> None:
    """For rows that are about to be written, by an operation, an undo or from the trash."""
    by_file = {pk: row for key in keys_to_files(model) for row in rows if (pk := getattr(row, key.attname))}
    if names := [getattr(by_file[file.pk], "name", "") or file.checksum for file in _purged_among(by_file)]:
        message = _(
            "Nothing was changed, since this needs files that have been deleted for good: %(names)s. "
            "Take the same files in again, at any unit, and then try once more."
        )
        raise Refused(message % {"names": some_of(names)})


def without_purged_files(model: type[Model], states: Mapping[int, Mapping[str, Any]]) -> dict[int, Any]:
    """Of the rows that went to the trash with something else, those that can come back with it."""
    keys = [key.attname for key in keys_to_files(model)]
    purged = {file.pk for file in _purged_among({state.get(key, 0) for state in states.values() for key in keys})}
    return {pk: state for pk, state in states.items() if purged.isdisjoint(map(state.get, keys))}


def _purged_among(pks: Collection[int]) -> list[StoredFile]:
    if not pks:
        return []
    return list(StoredFile.objects.filter(pk__in=among(pks)).exclude(state=StoredFile.State.KEPT).order_by("pk"))
