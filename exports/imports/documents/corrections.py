"""What the archivist has said of a document. It is stored as JSON, so its names never change."""

from typing import Any, Literal, NotRequired, TypeAlias, TypedDict


class Correction(TypedDict):
    """One example. Later ones win over earlier ones."""

    kind: Literal["role", "mark", "split", "join", "indent", "outdent", "confirm"]
    """`role` gives a line its role, and `mark` some words their field. `split` begins a new entry at `start`, and
    `join` adds an entry to the one before. `confirm` settles the line's doubts."""
    line: int
    to_all_alike: bool
    role: NotRequired[str]
    field: NotRequired[str]
    start: NotRequired[int]
    end: NotRequired[int]


Layout: TypeAlias = dict[str, Any]
"""What has been learnt from the corrections of one document, in a form that holds for the next of the same house."""
