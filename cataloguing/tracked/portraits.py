"""Portraits in the history, with the rules that undo keeps too."""

from collections.abc import Collection, Sequence
from typing import Any

from django.db.models import QuerySet
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from authority.description.headings import survivors_of
from authority.models.record import HISTORY_KIND as RECORD
from authority.sharing import rights
from authority.sharing.access import records_for
from cataloguing.models import Portrait
from core.accounts.rights import By, Right, institutions_for, require
from core.history.kinds import FormerPlace, Whole
from core.history.recording import Log
from core.history.rows import TrackedModel
from core.models import Change
from core.vocabularies.rights_statements import statement_at


class _Portraits(TrackedModel[Portrait]):
    goes_to_trash = True
    write_right = Right.ADD_NAMES
    whole = Whole(RECORD, "record_id")

    def owner(self, row: Portrait) -> int:
        return row.institution_id

    def rows_for(self, by: By) -> QuerySet[Portrait]:
        """Those of the account's own institutions."""
        return Portrait.objects.filter(institution__in=institutions_for(by))

    def prepare(self, row: Portrait) -> None:
        """One that comes back follows a merge."""
        row.record_id = survivors_of([row.record_id]).get(row.record_id, row.record_id)

    def check(self, log: Log, row: Portrait) -> None:
        self._check_rights(log, [row, *self.rows([row.pk] if row.pk else [])])

    def remove(self, log: Log, pks: Collection[int]) -> None:
        self._check_rights(log, self.rows(pks))
        super().remove(log, pks)

    def url(self, pk: int) -> str:
        return next((reverse("authority:record", args=[row.record_id]) for row in self.rows([pk])), "")

    def former_places(self, by: By, deletions: Sequence[Change]) -> dict[int, FormerPlace]:
        pks = {deletion.pk: deletion.before["record_id"] for deletion in deletions}
        survivors = survivors_of(pks.values())
        records = records_for(by).in_bulk([*pks.values(), *survivors.values()])
        places = {pk: FormerPlace(str(record), record.get_absolute_url()) for pk, record in records.items()}
        return {key: places.get(survivors.get(pk, pk), FormerPlace()) for key, pk in pks.items()}

    def show(self, key: str, value: Any) -> list[str]:
        return [statement_at(value).label] if key == "rights" and value else super().show(key, value)

    def _check_rights(self, log: Log, rows: Sequence[Portrait]) -> None:
        """Merging, deleting and restoring a record only carry its portraits along."""
        if log.change_set.right == Right.MANAGE_RECORDS:
            return
        for row in rows:
            if not rights.may_edit(log.by, row.record):
                raise rights.controlled(row.record.name)
            if row.is_public and not rights.may_publish(log.by, row.institution_id):
                require(log.by, Right.PUBLISH, row.institution_id)


PORTRAITS = _Portraits("portrait", _("Portrait"), Portrait)
