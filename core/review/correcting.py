"""What a form needs to know when a reviewer corrects a proposal in it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

from core.history.comparison import Difference
from core.models import ChangeSet, Proposal


class LaterWork(NamedTuple):
    """What accepting would replace."""

    differences: list[Difference]
    """Between what the author started from and the accepted state."""
    change_sets: list[ChangeSet]
    """The latest for each of the keys that clash."""


class Correction(NamedTuple):
    proposal: Proposal
    cautions: list[str]
    later_work: LaterWork | None
    news: list[Difference] | None
    """What has changed since the form was drawn, if anything has. Later work may leave the list empty."""
    seen: int
    """The latest change when the form was drawn, which it sends back."""
    form_url: str
    queue_url: str
    accepting: Callable[[], AbstractContextManager[None]]
    """Accepts the proposal. The form is saved inside it, against the version that results."""
