"""A tree as `portal/_outline.html` draws it, be it of units or of terms."""

from dataclasses import dataclass, field


@dataclass
class OutlineNode:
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

    nodes: list[OutlineNode] = field(default_factory=list)
    earlier_url: str = ""
    later_url: str = ""

    def neighbours(self) -> tuple[OutlineNode | None, OutlineNode | None]:
        """The siblings before and after the current node."""
        row = [None, *self.nodes, None]
        for before, node, after in zip(row, self.nodes, row[2:], strict=False):
            if node.is_current:
                return before, after
            if node.below:
                return node.below.neighbours()
        return None, None
