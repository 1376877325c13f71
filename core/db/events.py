"""Events by which a write tells the packages above it what has happened, inside its transaction.

An event is a frozen dataclass. `konvolut/listeners.py` lists who hears which, and in what order.
"""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeVar

E = TypeVar("E")


class Listener(NamedTuple):
    event_type: type
    hear: Callable[[Any], None]


_LISTENERS: list[Listener] = []


def on(event_type: type[E], hear: Callable[[E], None]) -> Listener:
    return Listener(event_type, hear)


def install_listeners(listeners: Iterable[Listener]) -> None:
    _LISTENERS[:] = listeners


def publish(event: object) -> None:
    for event_type, hear in _LISTENERS:
        if isinstance(event, event_type):
            hear(event)
