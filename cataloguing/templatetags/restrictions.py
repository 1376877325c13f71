from collections.abc import Iterable

from django import template

from cataloguing.models import Unit
from cataloguing.visibility.restrictions import Restriction, restrictions_on

register = template.Library()


@register.filter
def with_restrictions(units: Iterable[Unit]) -> list[tuple[Unit, list[Restriction]]]:
    units = list(units)
    found = restrictions_on(unit.path for unit in units)
    return [(unit, found[unit.path]) for unit in units]
