"""Template tags that show conservation notes."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.template import Context

from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Box

register = template.Library()


@register.filter
def barring(notes: Iterable[ConservationNote]) -> list[ConservationNote]:
    return [note for note in notes if note.is_barring]


@register.inclusion_tag("cataloguing/conservation/_of_box.html", takes_context=True)
def conservation_of_box(context: Context, box: Box) -> dict[str, Any]:
    """A section with its open notes, and the button that adds one."""
    notes = ConservationNote.objects.filter(box=box, done_on=None).order_by("-urgency", "pk")
    return {"user": context["request"].user, "box": box, "notes": notes}
