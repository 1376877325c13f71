"""Tags and filters that every template has without loading them."""

from collections.abc import Iterator
from functools import cache
from typing import Any

from django import template
from django.core.paginator import Page
from django.template import Context
from django.templatetags.static import static
from django.utils.html import format_html

from core.accounts import rights
from core.models import User
from core.spreadsheets.lists import most_rows
from core.web.addresses import address_of
from core.web.http import action_of

register = template.Library()
register.filter(action_of)
register.filter(most_rows)
register.filter(rights.runs_site)


@register.filter
def may(user: object, right: str) -> bool:
    """`user|may:"publish"`: in any institution."""
    return may_in(user, right, None)


@register.simple_tag
def may_in(user: object, right: str, institution_id: int | None) -> bool:
    """`{% may_in user "publish" unit.institution_id as may_publish %}`"""
    return isinstance(user, User) and rights.may(user, rights.Right(right), institution_id)


@register.simple_tag
@cache
def icon(name: str) -> str:
    """A symbol of `static/icons.svg`."""
    return format_html('<svg class="icon" aria-hidden="true"><use href="{}#{}"/></svg>', static("icons.svg"), name)


@register.simple_tag(takes_context=True)
def nav_link(context: Context, name: str, label: str, *further: str) -> str:
    """Marked as current at its own address and below, and below the `further` ones.

    A page that belongs elsewhere than its address says names that place as `section`.
    """
    url, here = address_of(name), context.get("section") or context["request"].path
    if here == url or (url != "/" and here.startswith((url, *further))):
        return format_html('<a href="{}" aria-current="page">{}</a>', url, label)
    return format_html('<a href="{}">{}</a>', url, label)


@register.simple_tag(takes_context=True)
def theme_attribute(context: Context) -> str:
    theme = context["request"].COOKIES.get("theme") if "request" in context else None
    return format_html(' data-theme="{}"', theme) if theme in ("light", "dark") else ""


@register.filter
def page_numbers(page: Page[Any]) -> Iterator[str | int]:
    return page.paginator.get_elided_page_range(page.number, on_each_side=2, on_ends=1)
