"""Recent work, read from the end of the history. What has been deleted or may no longer be read is left out."""

from collections.abc import Iterator
from typing import NamedTuple

from django.db.models import OuterRef, QuerySet, Subquery

from authority.models import Record
from authority.models.record import HISTORY_KIND as RECORD
from authority.sharing.access import as_read_by, records_for
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from core.accounts.rights import Right
from core.models import Change, ChangeSet, User

_LOOKED_AT, _OWN_SHOWN, _OTHERS_SHOWN = 100, 8, 5
_ON_UNITS = (Right.DESCRIBE, Right.PUBLISH, Right.IMPORT_EXPORT, Right.IMPORT_NEW)
_ON_RECORDS = (Right.ADD_NAMES, Right.MANAGE_RECORDS)


class Work(NamedTuple):
    change_set: ChangeSet
    unit: Unit | None = None
    record: Record | None = None


def own_work(user: User) -> list[Work]:
    """Each unit or record once, the latest first."""
    change_sets = ChangeSet.objects.filter(user=user)
    latest: dict[Unit | Record | None, Work] = {}
    found = [*_on_units(change_sets, user), *_on_records(change_sets, user)]
    for work in sorted(found, key=lambda work: -work.change_set.pk):
        latest.setdefault(work.unit or work.record, work)
    return list(latest.values())[:_OWN_SHOWN]


def work_of_colleagues(user: User) -> list[Work]:
    """The latest in each collection."""
    change_sets = ChangeSet.objects.exclude(user=user)
    if not user.is_superuser:
        change_sets = change_sets.filter(institution__in=list(user.roles))
    latest: dict[int, Work] = {}
    for work in _on_units(change_sets, user):
        assert work.unit
        latest.setdefault(work.unit.collection_id, work)
    return list(latest.values())[:_OTHERS_SHOWN]


def _on_units(change_sets: QuerySet[ChangeSet], user: User) -> Iterator[Work]:
    found = _with_first(UNIT, change_sets.filter(right__in=_ON_UNITS))
    units = Unit.objects.readable_by(user).select_related("collection").defer("description", "collection__description")
    readable = units.in_bulk([pk for _change_set, pk in found])
    return (Work(change_set, unit=readable[pk]) for change_set, pk in found if pk in readable)


def _on_records(change_sets: QuerySet[ChangeSet], user: User) -> Iterator[Work]:
    found = _with_first(RECORD, change_sets.filter(right__in=_ON_RECORDS))
    known = records_for(user).in_bulk([pk for _change_set, pk in found])
    return (Work(change_set, record=as_read_by(user, known[pk])) for change_set, pk in found if pk in known)


def _with_first(kind: str, change_sets: QuerySet[ChangeSet]) -> list[tuple[ChangeSet, int]]:
    """The latest change sets, each with the key of the first object of this kind that it wrote."""
    latest = list(change_sets.filter(is_pending=False, is_undone=False).values_list("pk", flat=True)[:_LOOKED_AT])
    changes = Change.objects.filter(change_set=OuterRef("pk"), kind=kind).order_by("step", "pk")
    found = ChangeSet.objects.filter(pk__in=latest).annotate(first=Subquery(changes.values("object_id")[:1]))
    return [(change_set, change_set.first) for change_set in found if change_set.first]
