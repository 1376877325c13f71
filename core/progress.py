"""How long work tells how far it is."""

from typing import Protocol


class Progress(Protocol):
    """A task hands its work `Run.progress`, which may raise `Cancelled`."""

    def __call__(self, done: int, total: int | None, text: str = "") -> None: ...


def no_progress(done: int, total: int | None, text: str = "") -> None:
    """For work that nobody watches."""
