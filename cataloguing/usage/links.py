"""The links of the units that a user may read."""

from django.db.models import QuerySet
from django.db.models.expressions import RawSQL

from cataloguing.models import Link
from cataloguing.models.unit import PENDING_CHANGE_SETS
from core.accounts.rights import By, institutions_for


def readable_links(by: By) -> QuerySet[Link]:
    links = Link.objects.filter(unit__institution__in=institutions_for(by).values("pk"))
    return links.exclude(unit__staged_in__in=RawSQL(PENDING_CHANGE_SETS, ()))
