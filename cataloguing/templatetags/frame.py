"""Finds the collection whose bar a page of a lower package shows."""

from collections.abc import Iterable

from django import template
from django.db.models import QuerySet

from cataloguing.models import Unit
from core.db.bulk import among
from core.models import Change, User

register = template.Library()


@register.simple_tag
def collection_of_units(user: User, pks: Iterable[int]) -> Unit | None:
    """None unless they all lie in one."""
    if not (wanted := set(pks)):
        return None
    readable = Unit.objects.readable_by(user)
    found = list(readable.filter(pk__in=among(wanted)).order_by().values_list("collection", flat=True).distinct()[:2])
    return readable.filter(pk=found[0]).first() if len(found) == 1 else None


@register.simple_tag
def collection_of_changes(user: User, changes: QuerySet[Change]) -> Unit | None:
    scopes = list(changes.exclude(scope=None).order_by().values_list("scope", flat=True).distinct()[:2])
    return collection_of_units(user, filter(None, scopes)) if len(scopes) == 1 else None
