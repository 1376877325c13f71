"""Changes a record's description, kind and flags."""

from collections.abc import Mapping, Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.elements import ELEMENTS
from authority.models import Record
from authority.review.records import own_version
from authority.sharing.access import as_read_by
from authority.store.records import own_reloaded, reloaded, save_as_read
from core.accounts.rights import By, Right
from core.elements.cleaning import amended, clean_description
from core.elements.declaration import Statement
from core.errors import Conflict
from core.history.recording import changing

FLAGS = ("is_linkable", "is_publishable", "is_controlled", "is_incidental")


def edit_record(
    record: Record,
    description: Mapping[str, Sequence[Statement]],
    *,
    by: By,
    kind: str | None = None,
    version: int | None = None,
    is_linkable: bool | None = None,
    is_publishable: bool | None = None,
    is_controlled: bool | None = None,
    is_incidental: bool | None = None,
) -> Record:
    """Replace the given elements and flags. With `version`, refuse if the record has changed since that one."""
    with changing(by, gettext_noop("Authority record edited"), Right.ADD_NAMES, subject=record.name) as log:
        was_own_version, record = record.awaits_review, as_read_by(by, own_reloaded(by, record))
        if version not in (None, record.version if was_own_version else record.version - record.proposed_edits):
            raise Conflict(_("Someone else has changed “%(title)s” in the meantime.") % {"title": record})
        draft = record.draft()
        draft.description = amended(draft.description, clean_description(ELEMENTS, description, draft.description))
        draft.kind = kind or record.kind
        for flag, value in zip(FLAGS, (is_linkable, is_publishable, is_controlled, is_incidental), strict=True):
            if value is not None:
                setattr(draft, flag, value)
        save_as_read(log, [draft])
    return as_read_by(by, own_version(by, reloaded(record)))
