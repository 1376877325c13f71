"""A row of a table together with the unit that it adds or changes."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from cataloguing.description.levels import RANK, Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.store.inherited import DEEPEST
from core.elements.declaration import first_text
from exports.imports.plan import Effect
from exports.imports.report import ReportLine
from exports.imports.tables.table import Table
from exports.imports.tables.targets import ColumnUse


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
    table: Table | None = None
    cells: dict[str, str] = field(default_factory=dict)
    """The filled ones, by the key of their column."""
    is_recognised: bool = False
    """It was matched with its unit by what it says, not by an identifier."""
    said: dict[str, str] | None = None
    """Its `cells` in the table that was imported before."""
    former_places: Sequence[str] = ()
    """Where its box has stood, if that has moved since the export. A cell that still says so is no edit."""
    stated_parent: "PlannedRow | None" = None
    """Where the table puts a recognised row, whether or not it is to move there."""
    ranks: tuple[int, int] | None = None
    """Its place among its siblings before and after the table's order is taken."""

    @classmethod
    def new(cls, index: int | None, number: int, title: str = "", level: str = "") -> "PlannedRow":
        return cls(index, number, UnitDraft(0, "", level, description={"title": [{"text": title}]} if title else {}))

    @classmethod
    def of(cls, unit: Unit) -> "PlannedRow":
        return cls(None, 0, unit.draft(), unit, depth=unit.depth)

    @property
    def key(self) -> str:
        """Of its entry in the preview."""
        return f"{self.sheet}:{self.number}"

    def remark(self, message: str) -> ReportLine:
        return ReportLine(message, self.number, sheet=self.sheet, entry=self.key)

    @property
    def outcome(self) -> Effect:
        if self.unit is None:
            return Effect.NEW
        return Effect.CHANGED if self.parent or self.draft != self.unit.draft() else Effect.UNCHANGED

    @property
    def is_from_elsewhere(self) -> bool:
        """Its cells are not as an export writes them."""
        return self.unit is None or self.is_recognised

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
