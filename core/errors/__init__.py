"""The errors that a user is meant to read."""

from collections.abc import Sequence
from dataclasses import dataclass


class Refused(Exception):
    """A request that cannot be met. The message names the cause and, where there is one, the remedy."""


class Forbidden(Refused):
    """The user lacks the right."""


class InTrash(Refused):
    """What was asked for has been deleted. The trash lists it under `label`."""

    def __init__(self, message: str, label: str) -> None:
        super().__init__(message)
        self.label = label


class Conflict(Refused):
    """Other work stands in the way. `details` names each clash."""

    def __init__(self, message: str, details: Sequence[str] = ()) -> None:
        super().__init__("\n".join([message, *details]))
        self.message, self.details = message, list(details)


@dataclass(frozen=True)
class Problem:
    """What is wrong with one part of one statement."""

    message: str
    element: str = ""
    index: int = 0
    part: str = ""


class Invalid(Refused):
    """Values that a form has to send back, each with its place."""

    def __init__(self, problems: Sequence[Problem]) -> None:
        super().__init__("\n".join(problem.message for problem in problems))
        self.problems = list(problems)
