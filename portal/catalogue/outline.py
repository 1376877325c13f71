"""A tree as `portal/_outline.html` draws it, be it of units or of terms."""

from dataclasses import dataclass, field


@dataclass
class Twig:
    label: str
    url: str
    note: str = ""
    branch_url: str = ""
    """Where a script fetches what lies below; empty for a leaf."""
    is_current: bool = False
    below: "Outline | None" = None


@dataclass
class Outline:
    """Siblings, or a slice of them with the addresses at which the others are listed."""

    twigs: list[Twig] = field(default_factory=list)
    earlier_url: str = ""
    later_url: str = ""

    def has_children(self) -> bool:
        """Whether anything lies below the current twig, or where none is current, below the root."""
        step = next((twig for twig in self.twigs if twig.is_current or twig.below), None)
        return bool(self.twigs) if step is None else bool(step.below and step.below.has_children())

    def neighbours(self) -> tuple[Twig | None, Twig | None]:
        """The siblings before and after the current twig."""
        row = [None, *self.twigs, None]
        for before, twig, after in zip(row, self.twigs, row[2:], strict=False):
            if twig.is_current:
                return before, after
            if twig.below:
                return twig.below.neighbours()
        return None, None
