"""Small work that nobody starts: the worker does it every few seconds, between jobs."""

import logging
from collections.abc import Callable

logger = logging.getLogger(__name__)

_CHORES: list[Callable[[], None]] = []


def register_chore(chore: Callable[[], None]) -> None:
    """A chore finds out by itself whether anything is due, and is quick if nothing is."""
    _CHORES.append(chore)


def do_chores(*, strict: bool = False) -> None:
    for chore in _CHORES:
        try:
            chore()
        except Exception:
            if strict:
                raise
            logger.exception("The chore %s failed", chore.__name__)
