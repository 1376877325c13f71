"""The columns that are derived from a record's description: its name and its years. The store writes them."""

from collections.abc import Iterator
from itertools import chain

from django.utils.translation import gettext as _

from authority.description.kinds import DATED
from authority.description.life_dates import heading_years, public_span
from authority.models import Record, RecordDraft
from authority.models.record import combined
from core.db.bulk import Values, chunks, stored_now, update_rows
from core.db.projections import Damage
from core.elements.declaration import first_text
from core.text.folding import sort_key

HEADING_COLUMNS = ("name", "name_key", "dates", "first_day", "last_day")


def heading_row(draft: RecordDraft) -> Values:
    both = combined(draft.description, draft.from_gnd)
    name, span = first_text(both, "name"), public_span(both)
    days = (span.first_day, span.last_day) if span else (None, None)
    return name, sort_key(name), heading_years(both) if draft.kind in DATED else "", *days


def rebuild() -> None:
    """Nothing that was entered changes, so this is no part of the history."""
    now = stored_now()
    rows = [(*heading_row(draft), now, draft.pk) for draft in _wrong()]
    update_rows(Record, (*HEADING_COLUMNS, "changed_at"), rows)


def verify() -> Iterator[Damage]:
    for draft in _wrong():
        yield Damage(_("%(record)s: its name or years differ from its description.") % {"record": draft.identifier})


def all_records() -> Iterator[list[Record]]:
    """In batches."""
    for pks in chunks(list(Record.objects.order_by("pk").values_list("pk", flat=True))):
        yield list(Record.objects.filter(pk__in=pks).order_by("pk"))


def _wrong() -> Iterator[RecordDraft]:
    for record in chain.from_iterable(all_records()):
        if heading_row(record.draft()) != tuple(getattr(record, column) for column in HEADING_COLUMNS):
            yield record.draft()
