"""Tags and filters that show changes from the history."""

from typing import Any

from django import template
from django.template import Context

from core.history import comparison
from core.history.kinds import kind_named
from core.history.reading import events_of_object
from core.models import Change

register = template.Library()
register.filter("differences", comparison.differences_of)
register.simple_tag(comparison.changed_labels, name="changed_labels")


@register.inclusion_tag("core/history/_recent.html", takes_context=True)
def history_of(context: Context, kind: str, pk: int) -> dict[str, Any]:
    """The latest changes of one object, for a side pane. It holds no form, so it may stand inside one."""
    user = context["request"].user
    return {"kind": kind, "pk": pk, "user": user, "events": events_of_object(kind, pk, user, most=5)}


@register.filter
def kind_badge(change: Change) -> str:
    kind = kind_named(change.kind)
    return str(kind.label) if kind.has_badge else ""


@register.filter
def object_url(change: Change) -> str:
    """Empty where the object has no page, or is gone."""
    kind = kind_named(change.kind)
    url = kind.url(change.object_id)
    return url if url and kind.existing([change.object_id]) else ""
