"""Moves terms within the thesaurus."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop

from authority.models import Record
from authority.store.records import all_reloaded_for, reloaded_for, save_records, subject_of
from core.accounts.rights import By, Right
from core.history.recording import changing


def move_records(records: Sequence[Record], *, under: Record | None, by: By) -> None:
    """Give terms another broader term, or none. Their narrower terms go with them."""
    with changing(by, gettext_noop("Moved in the thesaurus"), Right.MANAGE_RECORDS, subject=subject_of(records)) as log:
        parent_id = reloaded_for(by, under).pk if under else None
        drafts = [record.draft() for record in all_reloaded_for(by, records)]
        for draft in drafts:
            draft.parent_id = parent_id
        save_records(log, drafts)
