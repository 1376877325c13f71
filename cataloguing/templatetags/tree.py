"""Template tags that show units in their tree."""

from collections.abc import Iterable
from typing import Any

from django import template
from django.template import Context

from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.tree.drawing import render_lines
from cataloguing.tree.outline import Viewpoint, outline
from cataloguing.visibility.restrictions import Restriction, restrictions_on
from core.accounts.rights import Right, may

register = template.Library()


@register.inclusion_tag("cataloguing/tree/_tree.html", takes_context=True)
def unit_tree(context: Context, unit: Unit, collection: Unit) -> dict[str, Any]:
    """The tree of the unit's collection, unfolded down to the unit."""
    user = context["request"].user
    lines = outline(collection, Viewpoint({unit.pk}, {unit.pk}), OwnVersion(user), context.get("materials"))
    return {
        "rows": render_lines(lines, current=unit.pk),
        "may_arrange": may(user, Right.DESCRIBE, unit.institution_id),
        "may_delete": may(user, Right.DELETE, unit.institution_id),
    }


@register.filter
def with_restrictions(units: Iterable[Unit]) -> list[tuple[Unit, list[Restriction]]]:
    units = list(units)
    found = restrictions_on(unit.path for unit in units)
    return [(unit, found[unit.path]) for unit in units]
