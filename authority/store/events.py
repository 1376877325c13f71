"""The events that are published when authority records change."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from authority.models import Record, RecordDraft
from core.history.recording import Log


@dataclass(frozen=True)
class RecordsChanged:
    log: Log
    saved: Sequence[RecordDraft] = ()
    before: Mapping[int, RecordDraft] = field(default_factory=dict)
    """What the saved ones were, unless they are new."""
    removed: Sequence[RecordDraft] = ()

    def edits(self) -> Iterator[tuple[RecordDraft, RecordDraft]]:
        """Each record that existed before, as it is and as it was."""
        return ((draft, self.before[draft.pk]) for draft in self.saved if draft.pk in self.before)


@dataclass(frozen=True)
class IdentifyingRecord:
    """The record is about to get a GND number or to be merged, and so to stand for more than its links."""

    log: Log
    record: Record


@dataclass(frozen=True)
class AuthorsChanged:
    """These works have got or lost an author, in whatever way."""

    works: Collection[int]


@dataclass(frozen=True)
class EditingAuthors:
    """Someone is about to say who the authors of this work are, and perhaps to take one away."""

    log: Log
    work: int
    leaving: int | None = None
    """The key of that relation."""
