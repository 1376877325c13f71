"""Reports the shelfmarks that a table gives twice, or that a unit has already."""

from collections import defaultdict

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from core.db.bulk import among
from core.text.shortening import some_of
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.table import Table
from exports.imports.tables.targets import ColumnUse

_ROWS_NAMED = 8


def check_shelfmarks(table: Table, lines: list[PlannedRow], earlier: list[PlannedRow], into: Unit) -> None:
    """Only those that the import would give. `earlier` are the lines of other sheets."""
    holders: dict[str, list[PlannedRow]] = defaultdict(list)
    for line in (*earlier, *lines):
        holders[line.shelfmark].append(line)
    given = [line for line in lines if line.shelfmark and not (line.unit and line.unit.shelfmark == line.shelfmark)]
    listed = {line.unit.pk for line in (*earlier, *lines) if line.unit}
    same = Unit.objects.filter(collection=into.collection_id, shelfmark__in=among({line.shelfmark for line in given}))
    taken = {unit.shelfmark: unit for unit in same.defer("description").order_by("-pk") if unit.pk not in listed}
    source = next(iter(table.used_as("shelfmark", ColumnUse.SHELFMARK_NUMBERING)), None)
    for line in given:
        if len(alike := holders[line.shelfmark]) > 1:
            rows = some_of((other.number for other in alike), _ROWS_NAMED)
            message = _("The shelfmark “%(shelfmark)s” stands in several rows: %(rows)s.")
            table.warn(message % {"shelfmark": line.shelfmark[:80], "rows": rows}, line.number, source)
        if unit := taken.get(line.shelfmark):
            message = _("“%(title)s” has the shelfmark “%(shelfmark)s” already.")
            table.warn(message % {"shelfmark": line.shelfmark[:80], "title": str(unit)[:80]}, line.number, source)
