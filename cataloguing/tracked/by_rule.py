"""Tells the rows that have only followed the descriptions of units from those that someone has worked on."""

from collections.abc import Collection

from django.db.models import Exists, OuterRef, QuerySet

from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.db.bulk import among
from core.models import Change


def touched_by_hand(kind: str, pks: Collection[int]) -> set[int]:
    changes = Change.objects.filter(kind=kind, object_id__in=among(pks))
    in_force = changes.filter(change_set__undoes=None, change_set__is_undone=False)
    return set(_by_hand(in_force).values_list("object_id", flat=True))


def has_followed_units(change: Change) -> bool:
    return not _by_hand(Change.objects.filter(pk=change.pk)).exists()


def _by_hand(changes: QuerySet[Change]) -> QuerySet[Change]:
    """What a rule writes comes after the units in its change set."""
    earlier = Change.objects.filter(change_set=OuterRef("change_set"), step__lt=OuterRef("step"), kind=UNIT)
    return changes.exclude(Exists(earlier))
