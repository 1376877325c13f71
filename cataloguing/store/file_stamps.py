"""A unit's last change for the public, as MARC 005 states it, follows the files that the public sees."""

from collections.abc import Iterable

from django.db.models import Model
from django.utils import timezone

from cataloguing.models import Attachment, Unit
from cataloguing.visibility.closure import today
from core.db.bulk import among
from core.history.rows import RowsChanged


def stamp_units(event: RowsChanged) -> None:
    """Deliveries tell of pages and their rights statements, and not of captions."""
    former = _released(event.former)
    differing = former if event.rows is event.former else former ^ _released(event.rows)  # the first is a deletion
    if differing:
        units = Unit.stored.filter(pk__in=among({unit for unit, _pk, _rights in differing}))
        units.filter(closed_until__lt=today()).update(public_changed_at=timezone.now())


def _released(rows: Iterable[Model]) -> set[tuple[int, int, str]]:
    return {(row.unit_id, row.pk, row.rights) for row in rows if isinstance(row, Attachment) and row.is_public}
