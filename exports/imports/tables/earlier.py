"""The tables that have been imported in a place before, with their rows and the choices that were made for them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, NamedTuple

from django.db.models import Max, QuerySet

from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND
from core.db.bulk import among
from core.models import Change
from core.text.folding import fold
from exports.imports.tables.pairing import Cells
from exports.imports.tables.table import Table
from exports.models.imports import ImportedTable

KEPT_CHOICES = ("audience", "level", "separator", "date_order", "sheet_headings", "known_names")


class Known(NamedTuple):
    """A unit that a row may stand for."""

    pk: int
    cells: Cells
    parent: int = 0
    """Where the earlier table put it. Without one, `cells` are what the unit says now."""


@dataclass(eq=False)
class EarlierTable:
    rows: list[Known]
    stamp: int
    uses: dict[str, str]
    """As `uses_in` gave them."""
    choices: dict[str, Any]
    """Those of `KEPT_CHOICES`."""
    listed: int
    """So many of its rows were in its last version. The others had been taken out of it before."""


def uses_in(table: Table) -> dict[str, str]:
    """The target of each column by its folded heading, unless two columns share that."""
    targets: dict[str, set[str]] = defaultdict(set)
    for source in table.sources:
        if any(source.cells):
            targets[fold(source.heading)].add(str(source.target))
    return {heading: target for heading, (target, *others) in targets.items() if not others}


def earlier_tables(into: Unit) -> list[EarlierTable]:
    """The newest first. One whose units are all gone does not count.

    A table that has been corrected is one with its correction, which gains the rows that it no longer has.
    """
    tables: list[EarlierTable] = []
    holders: dict[int, EarlierTable] = {}
    for table in _in_collection_of(into).order_by("-pk").iterator(10):
        rows = [Known(pk, cells, parent) for pk, parent, cells in table.remembered()]
        later = next((holders[row.pk] for row in rows if row.pk in holders), None)
        if not later or later.stamp != table.stamp:
            uses, choices = (table.content.get(key, {}) for key in ("uses", "choices"))
            tables.append(later := EarlierTable([], table.stamp, uses, choices, len(rows)))
        later.rows += [row for row in rows if holders.get(row.pk) is not later]
        holders |= {row.pk: later for row in rows if row.pk not in holders}
    return [table for table in tables if _keep_rows_within(table, into)]


def _keep_rows_within(table: EarlierTable, into: Unit) -> bool:
    """Those of deleted units stay too. False if no unit of the table lies there."""
    here = Unit.objects.filter(pk__in=among([row.pk for row in table.rows])).values_list("pk", flat=True)
    within = set(here.filter(pk__in=Unit.objects.branch(into)))
    elsewhere = set(here) - within
    table.listed -= sum(row.pk in elsewhere for row in table.rows[: table.listed])
    table.rows = [row for row in table.rows if row.pk not in elsewhere]
    return bool(within)


def last_import_into(into: Unit) -> int:
    """Of the whole collection. While it is the same, no table has been imported there."""
    return _in_collection_of(into).aggregate(last=Max("pk"))["last"] or 0


def _in_collection_of(unit: Unit) -> QuerySet[ImportedTable]:
    around = Unit.objects.filter(collection=unit.collection_id).values("pk")
    return ImportedTable.objects.in_force().filter(into__in=around)


def came_before(digests: Collection[str], into: Unit) -> bool:
    """Whether the last import here had one of these very tables."""
    tables = ImportedTable.objects.in_force().filter(into=into.pk)
    last = tables.order_by("-pk").values("change_set")[:1]
    return tables.filter(change_set__in=last, digest__in=digests).exists()


def came_with_first_release(digest: str, into: Unit) -> int | None:
    """That kept only a checksum of a table. Gives its change set, while any unit that it made is still there."""
    made = _made_by_first_release(ImportedTable.objects.filter(digest=digest, into=into.pk))
    return made.filter(object_id__in=Unit.objects.values("pk")).values_list("change_set", flat=True).first()


def may_repeat_first_release(units: Collection[int], into: Unit) -> bool:
    """For another system's table, its checksum was of rewritten cells. So the same one can look like a correction."""
    made = _made_by_first_release(ImportedTable.objects.filter(into=into.pk))
    return made.filter(object_id__in=among(units)).count() == len(units)


def _made_by_first_release(tables: QuerySet[ImportedTable]) -> QuerySet[Change]:
    earlier = [table.change_set_id for table in tables if not table.content]
    return Change.objects.filter(change_set__in=earlier, kind=HISTORY_KIND, action=Change.Action.CREATE)
