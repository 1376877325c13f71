"""The history as one person may read it: the changes of their institutions, and of what all of them share."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import reduce
from operator import or_

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.history.kinds import all_kinds
from core.models import Change, ChangeSet
from core.rights import By, Right, may


def changes_for(by: By) -> QuerySet[Change]:
    if by is None or (by.is_active and by.is_superuser):
        return Change.objects.all()
    kinds = defaultdict(list)
    for kind in all_kinds():
        kinds[kind.read_right].append(kind.name)
    allowed = [
        Q(kind__in=names) & (Q(owner=None) | Q(owner__in=[at for at in by.roles if may(by, right, at)]))
        for right, names in kinds.items()
        if may(by, right)
    ]
    return Change.objects.filter(reduce(or_, allowed, Q(pk=None)))


def change_sets_for(by: By) -> QuerySet[ChangeSet]:
    """Newest first."""
    readable = changes_for(by).filter(change_set=OuterRef("pk"))
    return ChangeSet.objects.filter(Exists(readable), is_pending=False)


def of_object(kind: str, pk: int) -> Q:
    return Q(kind=kind, object_id=pk)


def of_collection(pk: int) -> Q:
    return Q(scope=pk) | Q(former_scope=pk)


@dataclass
class Event:
    """A change set with the first of those changes that a page is about."""

    change_set: ChangeSet
    changes: list[Change]
    has_more: bool
    may_undo: bool


def touching(change_sets: QuerySet[ChangeSet], about: Q) -> QuerySet[ChangeSet]:
    return change_sets.filter(pk__in=Change.objects.filter(about).values("change_set")) if about else change_sets


def events(change_sets: Iterable[ChangeSet], by: By, about: Q, most: int = 3) -> list[Event]:
    readable, found = changes_for(by).filter(about), []
    for change_set in change_sets:
        changes = list(readable.filter(change_set=change_set).order_by("step", "pk")[: most + 1])
        found.append(Event(change_set, changes[:most], len(changes) > most, may_undo(by, change_set)))
    return found


def events_of_object(kind: str, pk: int, by: By, *, before: int = 0, most: int) -> list[Event]:
    """Starts from the object's own changes, which are few even where it came with an import of many thousands."""
    changes = changes_for(by).filter(of_object(kind, pk), change_set__is_pending=False).select_related("change_set")
    if before:
        changes = changes.filter(change_set__lt=before)
    found: dict[int, Event] = {}
    for change in changes.order_by("-pk").iterator(50):
        if (change_set := change.change_set).pk not in found:
            if len(found) == most:
                break
            found[change_set.pk] = Event(change_set, [], False, may_undo(by, change_set))
        found[change_set.pk].changes.insert(0, change)
    for event in found.values():
        event.has_more = event.change_set.size > len(event.changes)
    return sorted(found.values(), key=lambda event: -event.change_set.pk)


def may_undo(by: By, change_set: ChangeSet) -> bool:
    return may(by, Right(change_set.right), change_set.institution_id)
