"""The events that are published when authority records change."""

from collections.abc import Iterator, Mapping, Sequence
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
