"""Splits long work into short transactions, between which other writers get the lock."""

import time
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from typing import TypeVar

from django.db import connection, transaction

from core.db.bulk import chunks
from core.db.locks import lock_for_writing

T = TypeVar("T")

MANY = 1000
"""Work on more units than this is long work."""
IN_ONE_TURN = 250
BETWEEN_PAUSES = 0.3
"""In seconds."""

# A writer that waits for SQLite tries again every tenth of a second, so the lock must be free for that long.
_PAUSE = 0.11


def is_many(count: int) -> bool:
    return count > MANY


def portions(values: Iterable[T]) -> Iterator[list[T]]:
    return chunks(values, IN_ONE_TURN)


class Turns:
    """Inside a transaction that somebody else has opened, turns commit nothing and let nobody in."""

    def __init__(self) -> None:
        self.seconds_between_pauses = BETWEEN_PAUSES
        self._paused = self._released = time.monotonic()
        self._transaction, self._depth = ExitStack(), 0

    @contextmanager
    def turn(self) -> Iterator[None]:
        """A transaction under the write lock."""
        with self._transaction:
            self._begin()
            yield
        self._depth, self._released = 0, time.monotonic()

    @property
    def can_step_aside(self) -> bool:
        """Not from within a savepoint, whose owner counts on being able to roll it back."""
        return 0 < self._depth == len(connection.atomic_blocks)

    @contextmanager
    def aside(self) -> Iterator[None]:
        """Within a turn: commit it, run the block without the lock, and begin the next turn."""
        self._transaction.close()
        self._depth, self._released = 0, time.monotonic()
        try:
            yield
        finally:
            self._begin()

    def _begin(self) -> None:
        if connection.vendor == "sqlite" and not connection.in_atomic_block:  # PostgreSQL keeps a fair queue
            self._let_others_in()
        asked = time.monotonic()
        self._transaction.enter_context(transaction.atomic())
        self._depth = len(connection.atomic_blocks)
        lock_for_writing()
        self._paused += time.monotonic() - asked

    def _let_others_in(self) -> None:
        """Time that was spent outside a turn counts towards a pause, so one that is mostly over is taken early."""
        away = time.monotonic() - self._released
        if away > _PAUSE / 2 or self._released - self._paused > self.seconds_between_pauses:
            time.sleep(max(0.0, _PAUSE - away))
            self._paused = time.monotonic()
