"""Derives the years of every record anew, after a release has changed the rules for them."""

from authority.description.kinds import DATED
from authority.description.life_dates import heading_years, public_span
from authority.models import Record
from authority.models.names import Name
from authority.store.records import load_records
from core.db.bulk import chunks, stored_now, update_rows


def rederive_years() -> None:
    """Nothing that was entered changes, so this is no part of the history."""
    now = stored_now()
    for pks in chunks(list(Record.objects.values_list("pk", flat=True))):
        changed = []
        for record in load_records(pks).values():
            span, years = public_span(record.combined), heading_years(record.combined) if record.kind in DATED else ""
            days = (span.first_day, span.last_day) if span else (None, None)
            if (years, *days) != (record.dates, record.first_day, record.last_day):
                changed.append((years, *days, now, record.pk))
                Name.objects.filter(record=record).update(dates=years)
        update_rows(Record, ("dates", "first_day", "last_day", "changed_at"), changed)
