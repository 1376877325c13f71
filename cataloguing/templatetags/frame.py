"""Finds the collection whose bar a page of a lower package shows."""

from django import template
from django.db.models import QuerySet

from cataloguing.models import Unit
from core.models import Change, User

register = template.Library()


@register.simple_tag
def collection_of_changes(user: User, changes: QuerySet[Change]) -> Unit | None:
    """None unless they concern just one."""
    scopes = list(changes.exclude(scope=None).order_by().values_list("scope", flat=True).distinct()[:2])
    return Unit.objects.readable_by(user).collections().filter(pk__in=scopes).first() if len(scopes) == 1 else None
