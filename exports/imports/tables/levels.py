"""Settles the levels of a table's rows, once each has its parent."""

from django.utils.translation import gettext as _

from cataloguing.description.levels import RANK, Level
from cataloguing.store.inherited import DEEPEST
from exports.imports.tables.lines import PlannedRow, in_tree_order
from exports.imports.tables.table import Table
from exports.imports.tables.targets import ColumnUse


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
