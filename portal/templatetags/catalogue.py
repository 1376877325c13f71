from django import template

from portal import addresses

register = template.Library()


@register.filter
def unit_url(identifier: str) -> str:
    return addresses.unit_url("", identifier)


@register.filter
def record_url(identifier: str) -> str:
    return addresses.record_url("", identifier)
