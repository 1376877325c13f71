"""Tells which units the gate may show otherwise because an authority record has changed."""

from collections.abc import Collection

from authority.description.life_dates import heading_years
from authority.models import RecordDraft
from authority.models.record import combined
from authority.store.events import AuthorsChanged, RecordsChanged
from authority.works.authors import works_by
from cataloguing.description.works import authors_of
from cataloguing.models import Link, Unit
from cataloguing.store.events import UnitsChanged
from core.db.bulk import among
from core.db.events import publish


def tell_affected_units(event: RecordsChanged) -> None:
    edits = list(event.edits())
    toggled = [new.pk for new, old in edits if new.is_publishable != old.is_publishable]
    reworded = [new.pk for new, old in edits if new.is_publishable and _heading(new) != _heading(old)]
    renamed, works = _linking(reworded), works_by([*toggled, *reworded])
    former = [*(old for _new, old in edits), *event.removed]
    visibility_changed = _linking([*toggled, *works]) | _citing(
        _withheld_numbers(event.saved) ^ _withheld_numbers(former)
    )
    if visibility_changed or renamed:
        publish(UnitsChanged(visibility_changed=visibility_changed, renamed=renamed))


def tell_citing_units(event: AuthorsChanged) -> None:
    if units := _linking(list(event.works)):
        publish(UnitsChanged(visibility_changed=units))


def _heading(draft: RecordDraft) -> object:
    return draft.name, draft.kind, draft.gnd_id, heading_years(combined(draft.description, draft.from_gnd))


def _withheld_numbers(records: Collection[RecordDraft]) -> set[str]:
    return {record.gnd_id for record in records if record.gnd_id and not record.is_publishable}


def _linking(records: list[int]) -> set[int]:
    return set(Link.objects.filter(record__in=among(records), is_internal=False).values_list("unit", flat=True))


def _citing(numbers: set[str]) -> set[int]:
    """A link may name an author whom its work does not have, so that no row leads from that record to the unit."""
    if not numbers:
        return set()
    units = Unit.stored.filter(pk__in=Link.objects.filter(element="works").values("unit"))
    return {
        pk
        for pk, description in units.values_list("pk", "description").iterator()
        if any(author.gnd_id in numbers for link in description["works"] for author in authors_of(link))
    }
