"""A row of a table together with the unit that it adds or changes."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from django.utils.translation import gettext as _

from cataloguing.cells.columns import AUDIENCE, LEVEL
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import RANK, Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.inherited import DEEPEST
from core.elements.declaration import first_text
from exports.imports.tables.table import Table
from exports.imports.tables.targets import ColumnUse


class RowEffect(StrEnum):
    NEW = "new"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


@dataclass(slots=True, eq=False)
class PlannedRow:
    index: int | None
    """Its place among the table's rows; None for a unit that has no row of its own."""
    number: int
    draft: UnitDraft
    unit: Unit | None = None
    exported: UnitDraft | None = None
    """The unit as it was when the table was exported, if it has changed since."""
    parent: "PlannedRow | None" = None
    """For an existing unit, only where it is to move."""
    depth: int = 0
    only_adds: bool = False
    """The row stands for the chosen unit itself, and fills only what that lacks."""
    sheet: str = ""
    """Only where several are read."""

    @classmethod
    def new(cls, index: int | None, number: int, title: str = "", level: str = "") -> "PlannedRow":
        return cls(index, number, UnitDraft(0, "", level, description={"title": [{"text": title}]} if title else {}))

    @classmethod
    def of(cls, unit: Unit) -> "PlannedRow":
        return cls(None, 0, unit.draft(), unit, depth=unit.depth)

    @property
    def outcome(self) -> RowEffect:
        if self.unit is None:
            return RowEffect.NEW
        return RowEffect.CHANGED if self.parent or self.draft != self.unit.draft() else RowEffect.UNCHANGED

    @property
    def changes(self) -> list[str]:
        """The labels of what changes in an existing unit."""
        if self.unit is None:
            return []
        old, new = self.unit, self.draft
        labels = [
            str(e.label) for name, e in ELEMENTS.items() if old.description.get(name) != new.description.get(name)
        ]
        others = {
            LEVEL.label: old.level != new.level,
            AUDIENCE.label: old.audience != new.audience,
            _("Parent unit"): self.parent,
        }
        return labels + [label for label, differs in others.items() if differs]

    @property
    def date_text(self) -> str:
        return "; ".join(date.get("text") or date.get("normal", "") for date in self.draft.description.get("dates", ()))

    @property
    def title(self) -> str:
        return first_text(self.draft.description, "title")

    @property
    def shelfmark(self) -> str:
        return first_text(self.draft.description, "shelfmark")


def in_tree_order(lines: list[PlannedRow]) -> Iterator[PlannedRow]:
    """Each line after its parent. Those that would be their own ancestors never come."""
    children = defaultdict(list)
    listed = set(lines)
    existing = {line.unit.pk: line for line in lines if line.unit}
    for line in lines:
        parent = line.parent or (existing.get(line.unit.parent_id or 0) if line.unit else None)
        children[parent if parent in listed else None].append(line)
    waiting = children[None][::-1]
    while waiting:
        line = waiting.pop()
        yield line
        waiting += children.get(line, [])[::-1]


def settle_levels(table: Table, lines: list[PlannedRow], default: str) -> None:
    """Gives a level to each new unit that has none, and checks the rules of the tree row by row."""
    ordered = list(in_tree_order(lines))
    source = table.first_used_as("level")
    for line in set(lines).difference(ordered):
        message = _("The row would become its own ancestor, or lies below one that would.")
        table.refuse(message, line.number, table.first_used_as(ColumnUse.PARENT))
    highest: dict[PlannedRow, int] = {}
    for line in reversed(ordered):
        if line.parent:
            own = RANK[line.draft.level] if line.draft.level else highest.get(line, RANK[Level.ITEM])
            highest[line.parent] = min(highest.get(line.parent, RANK[Level.CLASS]), own)
    existing = {line.unit.pk: line for line in ordered if line.unit}
    for line in ordered:
        parent = line.parent or (existing.get(line.unit.parent_id or 0) if line.unit else None)
        if parent is None:
            continue
        line.depth, above = parent.depth + 1, RANK[parent.draft.level]
        if not line.draft.level:
            line.draft.level = Level.values[max(highest.get(line, RANK[default]), above)]
        if line.draft.level == Level.COLLECTION and not line.unit:
            line.draft.level = Level.FONDS.value
            table.warn(_("Within another collection, this one becomes a sub-collection."), line.number, source)
        if RANK[line.draft.level] < above:
            message = _(
                "“%(title)s” (%(level)s) cannot lie in a unit of the level %(above)s. Change its level or place."
            )
            labels = {"level": Level(line.draft.level).label, "above": Level(parent.draft.level).label}
            table.refuse(message % {"title": line.title, **labels}, line.number, source)
        if line.depth == DEEPEST:
            message = _("“%(title)s” would lie more than %(depth)s levels deep.")
            table.refuse(message % {"title": line.title, "depth": DEEPEST}, line.number)
