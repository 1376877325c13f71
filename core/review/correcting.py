"""What a form needs to know when a reviewer corrects a proposal in it."""

from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import NamedTuple

from core.models import Proposal


class Correction(NamedTuple):
    proposal: Proposal
    cautions: list[str]
    seen: int
    """The latest change when the form was drawn, which it sends back."""
    form_url: str
    queue_url: str
    accepting: Callable[[], AbstractContextManager[None]]
    """Accepts the proposal. The form is saved inside it, against the version that results."""
