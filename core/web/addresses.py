"""Gives the address of a view as `reverse` does, in a fraction of its time. A page in the editor has a hundred."""

from functools import lru_cache

from django.conf import settings
from django.urls import get_script_prefix, reverse

_STAND_IN = 918_273_645_000
"""A number that is in no route."""


def address_of(name: str, *arguments: object) -> str:
    if all(type(argument) is int and argument >= 0 for argument in arguments):
        return _pattern(name, len(arguments), get_script_prefix(), settings.ROOT_URLCONF).format(*arguments)
    return reverse(name, args=arguments)


@lru_cache(maxsize=1024)
def _pattern(name: str, count: int, _prefix: str, _routes: str) -> str:
    """The address with a `{0}` for the first key, and so on. `reverse` has escaped any other brace."""
    pattern = reverse(name, args=range(_STAND_IN, _STAND_IN + count))
    for index in range(count):
        pattern = pattern.replace(str(_STAND_IN + index), f"{{{index}}}")
    return pattern
