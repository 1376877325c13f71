"""The history of the layouts that an institution keeps for old finding aids."""

from typing import Any

from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from core.accounts.rights import Right
from core.history.rows import TrackedModel
from core.text.checksums import json_checksum
from exports.models.documents import ListLayout


class _ListLayouts(TrackedModel[ListLayout]):
    write_right = Right.IMPORT_EXPORT

    def owner(self, row: ListLayout) -> int:
        return row.institution_id

    def show(self, key: str, value: Any) -> list[str]:
        if key == "layout":  # its rules mean nothing to a reader, who only has to tell one version from another
            return [_("Version %(checksum)s") % {"checksum": json_checksum(value)[:6]}] if value else []
        return super().show(key, value)

    def url(self, pk: int) -> str:
        return f"{reverse('exports:import_document')}#layouts"


LIST_LAYOUTS = _ListLayouts("list_layout", _("Layout of a list"), ListLayout)
