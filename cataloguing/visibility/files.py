"""The pages and files that the gate passes, as plain values without their names."""

from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any, NamedTuple

from django.db.models import QuerySet

from cataloguing.attachments.rights import statement_of
from cataloguing.models import Attachment
from cataloguing.visibility import gate
from core.db.prepared import Prepared, Slot
from core.history.rows import RowsChanged
from core.models import Institution
from core.vocabularies.rights_statements import RightsStatement

_UNITS_AT_ONCE = 100


class PublicFile(NamedTuple):
    """A page, or a whole file without pages."""

    pk: int
    caption: str
    form: str
    media_type: str
    width: int | None
    height: int | None
    rights: RightsStatement

    @property
    def is_page(self) -> bool:
        return self.width is not None

    @property
    def size(self) -> tuple[int, int]:
        return self.width or 0, self.height or 0


class FileReader:
    """Serves the units of one batch. Most readers want no files, so it reads them when asked, and keeps few."""

    def __init__(self, institutions: dict[int, Institution]) -> None:
        """`institutions` holds that of each unit with files, in the order in which the units will be asked for."""
        self._institutions = institutions
        self._read: dict[int, list[PublicFile]] = {}

    def files_of(self, unit_pk: int) -> Sequence[PublicFile]:
        if unit_pk not in self._read:
            order = list(self._institutions)
            start = order.index(unit_pk)
            self._read = self._load(order[start : start + _UNITS_AT_ONCE])
        return self._read[unit_pk]

    def _load(self, pks: list[int]) -> dict[int, list[PublicFile]]:
        files: dict[int, list[PublicFile]] = {pk: [] for pk in pks}
        statement = cache(lambda rights, institution: statement_of(Attachment(rights=rights), institution))
        for unit, *values, rights in _rows(pks):
            files[unit].append(PublicFile._make([*values, statement(rights, self._institutions[unit])]))
        return files


@Prepared
def _rows(units: Slot) -> QuerySet[Attachment, Any]:
    columns = ("pk", "label", "file__form", "file__media_type", "picture__width", "picture__height", "rights")
    return gate.public_attachments().filter(unit__in=units).order_by("position", "pk").values_list("unit", *columns)


def units_of(event: RowsChanged) -> set[int]:
    """Those that have gained, lost or changed a page or file."""
    return {row.unit_id for row in _attachments_in(event)}


def units_shown_otherwise(event: RowsChanged) -> set[int]:
    """Those among them for which the public may notice it."""
    return {row.unit_id for row in _attachments_in(event) if row.is_public}


def _attachments_in(event: RowsChanged) -> Iterable[Attachment]:
    return (row for row in (*event.rows, *event.former) if isinstance(row, Attachment))
