"""Changes to many records at once."""

from collections.abc import Iterator, Mapping, Sequence

from django.db.models import QuerySet
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.models import Record
from authority.operations.edit_record import FLAGS
from authority.sharing.access import as_read_by, records_for
from authority.store.records import load_known, save_as_read, save_records
from core.accounts.rights import By, Right
from core.db.bulk import among, chunks
from core.elements.amendments import Amendment, Preview
from core.elements.cleaning import amended
from core.elements.declaration import Description
from core.errors import Refused
from core.history.recording import changing


def descriptions_of(pks: Sequence[int], by: By) -> Iterator[tuple[Record, Description]]:
    """What was written here. What came from the GND changes only with the GND."""
    for chunk in chunks(pks):
        records = {pk: as_read_by(by, record) for pk, record in load_known(by, chunk).items()}
        yield from ((records[pk], records[pk].description) for pk in chunk if pk in records)


def amend_records(pks: Sequence[int], amendment: Amendment, *, by: By) -> int:
    """All or nothing. Gives the number of records that changed."""
    counts = Preview[Record]()
    with changing(by, gettext_noop("Bulk change of authority records"), Right.MANAGE_RECORDS) as log:
        for examples in chunks(counts.follow(amendment, descriptions_of(pks, by))):
            drafts = [record.draft() for record, _before, _changes in examples]
            for draft, example in zip(drafts, examples, strict=True):
                draft.description = amended(example.before, example.changes)
            save_as_read(log, drafts)
        counts.refuse_failures()
    return counts.changed


def flagged_otherwise(pks: Sequence[int], flags: Mapping[str, bool], by: By) -> QuerySet[Record]:
    """Those that `flag_records` would change."""
    return records_for(by).filter(pk__in=among(pks)).exclude(**flags) if flags else Record.objects.none()


def flag_records(pks: Sequence[int], flags: Mapping[str, bool], *, by: By) -> int:
    if unknown := flags.keys() - set(FLAGS):
        raise Refused(_("“%(text)s” is not among the choices.") % {"text": min(unknown)})
    changed = 0
    with changing(by, gettext_noop("Bulk change of authority records"), Right.MANAGE_RECORDS) as log:
        for chunk in chunks(pks):
            drafts = [record.draft() for record in flagged_otherwise(chunk, flags, by)]
            for draft in drafts:
                for flag, value in flags.items():
                    setattr(draft, flag, value)
            save_records(log, drafts)
            changed += len(drafts)
    return changed
