"""Shelfmark patterns in the history."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from cataloguing.models import Unit
from cataloguing.models.shelfmarks import ShelfmarkPattern
from cataloguing.tracked.units import UNITS
from core.history.rows import TrackedModel


class _Patterns(TrackedModel[ShelfmarkPattern]):
    def owner(self, row: ShelfmarkPattern) -> int | None:
        return Unit.stored.filter(pk=row.collection).values_list("institution", flat=True).first()

    def show(self, key: str, value: Any) -> list[str]:
        return UNITS.show("parent_id", value) if key == "collection" else super().show(key, value)


PATTERNS = _Patterns("shelfmark_pattern", _("Shelfmark pattern"), ShelfmarkPattern)
