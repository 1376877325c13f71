"""Shortens a text that a message or a list quotes, and a list that a message names."""

from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _


def shortened(text: str, limit: int = 120) -> str:
    return text if len(text) <= limit else text[: limit - 1].rstrip() + "…"


def some_of(things: Iterable[object], most: int = 10, joint: str = ", ") -> str:
    listed = list(things)
    names = joint.join(map(str, listed[:most]))
    if len(listed) <= most:
        return names
    return _("%(names)s and %(count)s more") % {"names": names, "count": len(listed) - most}


def some_lines(lines: Sequence[str], most: int = 10) -> list[str]:
    more = len(lines) - most
    return [*lines[:most], _("… and %(count)s more.") % {"count": more}] if more > 0 else list(lines)
