"""Bulk changes: one amendment, or the same flags, for many records in one change set."""

from django.utils.translation import gettext_noop

from authority.models import Record
from authority.sharing.access import as_read_by
from authority.sharing.rights import check_edit
from authority.store.checks import check_names
from authority.store.records import load_known, save_as_read
from core.accounts.rights import Right
from core.bulk.change import BulkChange, PlannedEdit
from core.db.bulk import chunks
from core.history.recording import Log


class ChangeRecords(BulkChange[Record]):
    """It changes what was written here. What came from the GND changes only with the GND."""

    action, right = gettext_noop("Bulk change of authority records"), Right.MANAGE_RECORDS

    def load(self, pks: list[int]) -> dict[int, Record]:
        return {pk: as_read_by(self.by, record) for pk, record in load_known(self.by, pks).items()}

    def check(self, edit: PlannedEdit[Record]) -> None:
        old, draft = edit.subject.draft(), edit.put_into(edit.subject.draft())
        check_names([draft], {old.pk: old})
        check_edit(self.by, old, draft)

    def save(self, log: Log, edits: list[PlannedEdit[Record]]) -> None:
        for chunk in chunks(edits):
            save_as_read(log, [edit.put_into(edit.subject.draft()) for edit in chunk])
