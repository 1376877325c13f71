"""Tells which units the gate may show otherwise because an authority record has changed."""

from collections.abc import Collection, Mapping, Sequence
from typing import Any

from django.dispatch import receiver

from authority.description.life_dates import heading_years
from authority.models import Record, RecordDraft
from authority.models.record import combined
from authority.store.signals import records_gone, records_saved
from cataloguing.description.works import authors_of
from cataloguing.models import Link, Unit
from cataloguing.store.signals import units_affected
from core.db.bulk import among


@receiver(records_saved)
def _records_saved(drafts: Sequence[RecordDraft], before: Mapping[int, RecordDraft], **_signal: Any) -> None:
    known = [(draft, before[draft.pk]) for draft in drafts if draft.pk in before]
    turned = _linking([new.pk for new, old in known if new.is_publishable != old.is_publishable])
    renamed = _linking([new.pk for new, old in known if new.is_publishable and _heading(new) != _heading(old)])
    numbers = _withheld_numbers(drafts) ^ _withheld_numbers([old for _new, old in known])
    _tell(turned | _citing(numbers), renamed)


@receiver(records_gone)
def _records_gone(records: Collection[Record], **_signal: Any) -> None:
    _tell(_citing(_withheld_numbers(records)), set())


def _tell(regated: set[int], renamed: set[int]) -> None:
    if regated or renamed:
        units_affected.send(Unit, regated=regated, renamed=renamed)


def _heading(draft: RecordDraft) -> object:
    return draft.name, draft.kind, draft.gnd_id, heading_years(combined(draft.description, draft.from_gnd))


def _withheld_numbers(records: Collection[Record] | Collection[RecordDraft]) -> set[str]:
    return {record.gnd_id for record in records if record.gnd_id and not record.is_publishable}


def _linking(records: list[int]) -> set[int]:
    links = Link.objects.filter(record__in=among(records), is_internal=False)
    return set(links.values_list("unit", flat=True)) if records else set()


def _citing(numbers: set[str]) -> set[int]:
    """A link to a work names its authors as text, so no row leads from their records to the unit."""
    if not numbers:
        return set()
    units = Unit.stored.filter(pk__in=Link.objects.filter(element="works").values("unit"))
    return {
        pk
        for pk, description in units.values_list("pk", "description").iterator()
        if any(author.gnd_id in numbers for link in description["works"] for author in authors_of(link))
    }
