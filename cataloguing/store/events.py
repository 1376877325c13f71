"""The event that is published when units have changed."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from cataloguing.models import Unit, UnitDraft
from cataloguing.store.inherited import Inheritance


@dataclass(frozen=True)
class UnitsChanged:
    saved: Sequence[UnitDraft] = ()
    before: Mapping[int, UnitDraft] = field(default_factory=dict)
    """What the saved ones were, unless they are new."""
    inheritances: Mapping[int, Inheritance] = field(default_factory=dict)
    """Of the saved ones, and of each unit below them whose inheritance has changed with them."""
    former_inheritances: Mapping[int, Inheritance] = field(default_factory=dict)
    staged_in: int = 0
    """The pending change set that still hides the new ones."""
    removed: Sequence[Unit] = ()
    visibility_changed: Collection[int] = ()
    """Units of which the gate may now pass more or less, because an authority record has changed."""
    renamed: Collection[int] = ()
    """Units that show a heading which has changed."""
    veil_changed: Collection[int] = ()
    """Units that a long write has begun or ceased to hide from the public."""

    def added(self) -> list[UnitDraft]:
        return [draft for draft in self.saved if draft.pk not in self.before]

    def edits(self) -> Iterator[tuple[UnitDraft, UnitDraft]]:
        """Each unit that existed before, as it is and as it was."""
        return ((draft, self.before[draft.pk]) for draft in self.saved if draft.pk in self.before)
