"""Finds units by who changed them and when. The history knows that, so the index need not."""

import datetime

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.utils import timezone
from pyroaring import BitMap

from cataloguing.models.unit import HISTORY_KIND
from cataloguing.search.conditions import Changed
from core.accounts.rights import By, institutions_for
from core.history.reading import changes_for
from core.models import ChangeSet, User


def changed_units(asked: Changed, by: By) -> BitMap:
    change_sets = ChangeSet.objects.filter(is_pending=False)
    if asked.account:
        change_sets = change_sets.filter(user=asked.account)
    if asked.first:
        change_sets = change_sets.filter(at__gte=_moment(asked.first, datetime.time.min))
    if asked.last:
        change_sets = change_sets.filter(at__lte=_moment(asked.last, datetime.time.max))
    changes = changes_for(by).filter(kind=HISTORY_KIND, change_set__in=change_sets.values("pk"))
    return BitMap(changes.values_list("object_id", flat=True).iterator(20_000))


def _moment(day: datetime.date, time: datetime.time) -> datetime.datetime:
    return timezone.make_aware(datetime.datetime.combine(day, time))


def colleagues_of(by: By) -> QuerySet[User]:
    """The accounts that belong to the reader's institutions, or have worked for them."""
    institutions = institutions_for(by).values("pk")
    has_worked = Exists(ChangeSet.objects.filter(user=OuterRef("pk"), institution__in=institutions))
    members = User.objects.filter(memberships__institution__in=institutions).values("pk")
    return User.objects.filter(Q(pk__in=members) | has_worked)
