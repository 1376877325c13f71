"""Draws the thumbnail of a unit in a list."""

from collections.abc import Mapping

from django import template
from django.template.loader import render_to_string

from cataloguing.attachments.thumbnails import Thumbnail

register = template.Library()


@register.simple_tag
def thumbnail_of(unit_pk: int, thumbnails: Mapping[int, Thumbnail]) -> str:
    """`thumbnails` is what `thumbnails_of` gave for the whole list."""
    if unit_pk not in thumbnails:
        return ""
    return render_to_string("cataloguing/attachments/_thumbnail.html", {"thumbnail": thumbnails[unit_pk]})
