"""Tells from the history when objects came and went.

An object's life begins with its first creation, and ends with a deletion that has not been taken back. One that is
gone because its creation was undone has never lived.
"""

import datetime
from collections.abc import Collection

from django.db.models import Exists, OuterRef, Q, QuerySet

from core.accounts.rights import Right
from core.history.trash import RESTORED
from core.models import Change
from exports.figures.years import Year

_TO_IMPORT = (Right.IMPORT_EXPORT, Right.IMPORT_NEW, Right.MANAGE_RECORDS, Right.MANAGE_INSTALLATION)
BY_IMPORT = Q(change_set__right__in=_TO_IMPORT)
"""Every import, in any release, runs under one of these rights, and describing under none of them.

An authority editor imports with the right to curate, and the demo is loaded with that to manage the installation.
"""


def _first_creations(kind: str, since: datetime.datetime) -> QuerySet[Change]:
    """A restore and a redo are creations too, but not the first."""
    earlier = _changes_of_the_same().filter(pk__lt=OuterRef("pk"))
    return Change.objects.filter(~Exists(earlier), kind=kind, action=Change.Action.CREATE, change_set__at__gte=since)


def begun_in(kind: str, year: Year, condition: Q | None = None) -> QuerySet[Change, int]:
    """The keys of the objects, as a subquery."""
    creations = _first_creations(kind, year.start).filter(condition or Q(), change_set__at__lt=year.end)
    return creations.values_list("object_id", flat=True)


def begun_by_the_end(kind: str, year: Year, key: str = "pk") -> Q:
    """A condition on rows that hold an object's `key`. With NOT IN, PostgreSQL would take quadratic time for many."""
    return ~Q(Exists(_first_creations(kind, year.end).filter(object_id=OuterRef(key))))


def ended_after(kind: str, year: Year, institutions: Collection[int]) -> QuerySet[Change]:
    """The deletions of what was there at the year's end and is gone today. `before` holds its last state."""
    later = _changes_of_the_same().filter(pk__gt=OuterRef("pk"))
    deletions = Change.objects.filter(kind=kind, action=Change.Action.DELETE, change_set__at__gte=year.end)
    deletions = deletions.filter(Q(change_set__is_reversal=False) | Q(change_set__action=RESTORED))
    return deletions.filter(~Exists(later), begun_by_the_end(kind, year, "object_id"), owner__in=institutions)


def _changes_of_the_same() -> QuerySet[Change]:
    return Change.objects.filter(kind=OuterRef("kind"), object_id=OuterRef("object_id"))
