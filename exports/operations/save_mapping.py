"""Saves the uses of a table's columns under a name, for the next table of its kind."""

from core.accounts.rights import By, Right, require
from core.text.folding import fold
from exports.models.imports import SavedMapping


def save_mapping(name: str, targets: dict[str, str], institution_id: int, *, by: By) -> None:
    """`targets` are by the heading of their column. They replace the institution's mapping of the same name."""
    require(by, Right.IMPORT_EXPORT, institution_id)
    folded = {fold(heading): target for heading, target in targets.items()}
    SavedMapping.objects.update_or_create(institution_id=institution_id, name=name, defaults={"targets": folded})
