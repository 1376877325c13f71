"""Template filters of the public catalogue."""

import json

from django import template
from django.utils.safestring import SafeString, mark_safe

from authority.gnd.numbers import uri_of
from cataloguing.description.levels import Level
from portal import addresses
from portal.catalogue.units.sheet import closure_note, issue_note

register = template.Library()
register.filter(closure_note)
register.filter(issue_note)
register.filter("gnd_uri", uri_of)
_NOT_IN_A_SCRIPT = {ord(character): f"\\u{ord(character):04x}" for character in "<>&"}


@register.filter
def unit_url(identifier: str) -> str:
    return addresses.unit_url("", identifier)


@register.filter
def record_url(identifier: str) -> str:
    return addresses.record_url("", identifier)


@register.filter
def level_label(level: str) -> str:
    return str(Level(level).label)


@register.filter
def json_ld(data: object) -> SafeString:
    text = json.dumps(data, ensure_ascii=False).translate(_NOT_IN_A_SCRIPT)
    return mark_safe(f'<script type="application/ld+json">{text}</script>')
