"""The plan of a table's import, and the choices that a user can make about it."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict, dataclass, field, replace
from typing import Any, ClassVar

from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.store.units import load_units
from core.text.encodings import Encoding
from exports.imports.disclosure import Forecast
from exports.imports.entries import unit_entry
from exports.imports.plan import Effect, Entry, Link, Plan
from exports.imports.report import ReportLine
from exports.imports.tables.earlier import EarlierTable
from exports.imports.tables.lines import PlannedRow, in_tree_order
from exports.imports.tables.row_names import RowNames
from exports.imports.tables.table import SourceColumn, Table


@dataclass
class Choices:
    """Whatever is left empty is proposed."""

    into: int = 0
    """The unit that the rows belong to."""
    encoding: str = ""
    sheets: list[str] = field(default_factory=list)
    all_sheets: bool = False
    """Unless `sheets` names some, read all that hold a table rather than refuse."""
    sheet_headings: bool = False
    """Each sheet's rows go under a heading with its name."""
    header_row: int | None = None
    targets: list[str] = field(default_factory=list)
    """One for each of the plan's `columns`."""
    saved: dict[str, str] = field(default_factory=dict)
    """Targets by the folded name of the column."""
    level: str = ""
    date_order: str = ""
    audience: str = ""
    overwrite: bool = False
    known_names: bool = False
    """A name without a number is linked to its one namesake that the collection already uses."""
    separator: str = ""
    """Between the names in one cell."""
    reorder: bool = False
    again: bool = False
    """Rows that repeat what is here are added all the same."""
    same_table: bool = False
    """It is the correction of an earlier table that it merely resembles."""


@dataclass
class TablePlan(Plan):
    action: ClassVar[str] = gettext_noop("Table imported")

    choices: Choices
    into: Unit
    top: PlannedRow
    sheets: list[str]
    """All that the file has."""
    tables: list[Table]
    """One for each sheet that is read."""
    columns: list[list[SourceColumn]]
    """Those that hold anything. Several sheets' columns of the same name are one."""
    names: RowNames
    encoding: Encoding | None
    """The one in which a CSV file was read."""
    file: str = ""
    lines: list[PlannedRow] = field(default_factory=list)
    """In the order of the file."""
    remarks: list[ReportLine] = field(default_factory=list)
    """About the file as a whole."""
    hierarchy_from: list[str] = field(default_factory=list)
    asks_date_order: bool = False
    has_conflicts: bool = False
    asks_separator: bool = False
    has_new_order: bool = False
    repeated: int = 0
    """How many rows are here already, or were until they were deleted."""
    same_as: list[EarlierTable] = field(default_factory=list)
    """The earlier tables that it has been taken for."""
    resembles: bool = False
    """It is like another earlier table, but has not been taken for it."""
    stamp: int = 0
    """Of the export that the file was made from."""
    last_import: int = 0
    """The newest `ImportedTable` of the collection when the plan was made."""

    @property
    def report(self) -> list[ReportLine]:
        """The errors first."""
        by_row = (
            line._replace(sheet=(sheet := self.label_of(table)), entry=f"{sheet}:{line.row}" if line.row else "")
            for table in self.tables
            for line in sorted(dict.fromkeys(table.findings), key=lambda line: line.row)
        )
        return sorted([*self.remarks, *by_row], key=lambda line: not line.is_error)

    @property
    def changes_anything(self) -> bool:
        return any(line.outcome != Effect.UNCHANGED for line in self.lines)

    @property
    def is_update(self) -> bool:
        return bool(self.repeated) or any(line.unit and not line.only_adds for line in self.lines)

    @property
    def corrected(self) -> list[PlannedRow]:
        """The rows that would change a unit although nothing in them says that they come from it."""
        recognised = () if self.stamp else (line for line in self.lines if line.is_recognised)
        return [line for line in recognised if line.outcome == Effect.CHANGED]

    def label_of(self, table: Table) -> str:
        """The name of its sheet, where that is needed to find a row."""
        return table.sheet if len(self.tables) > 1 else ""

    def entries(self) -> Iterator[Entry]:
        parents = load_units(line.unit.parent_id or 0 for line in self.lines if line.unit)
        for key, line in self._keyed():
            former = str(parents.get(line.unit.parent_id or 0, "")) if line.unit else ""
            within = (line.parent.title or line.parent.shelfmark) if line.parent else former
            moves = [(_("Lies in"), former, within)] if line.unit and line.parent else []
            if line.ranks and line.ranks[0] != line.ranks[1]:
                before, after = (_("Place %(rank)s") % {"rank": rank} for rank in line.ranks)
                moves.append((_("Order"), before, after))
            place = self._place_of(line).place
            shown = {"depth": line.depth - self.top.depth - (self.top.index is None), "within": within[:80]}
            yield unit_entry(key, line.draft, line.unit, self.names.headings, place=place, other_changes=moves, **shown)

    def forecast(self) -> Forecast:
        forecast, keyed = Forecast(), list(self._keyed())
        new = {line: -number for number, (_key, line) in enumerate(keyed, 1) if not line.unit}
        moves = any(line.unit and line.parent for line in self.lines)
        for key, line in keyed:
            if line.unit or moves:
                parent = new.get(line.parent, line.parent.draft.pk) if line.parent else line.draft.parent_id
                draft = replace(line.draft, pk=new.get(line, line.draft.pk), parent_id=parent)
                if line.unit:
                    forecast.change(line.unit, draft, self._place_of(line)._replace(entry=key))
                else:
                    forecast.add(draft)
        return forecast

    def summary(self) -> list[str]:
        counts = Counter(line.outcome.value for line in self.lines)
        units = _("Units: %(new)s new, %(changed)s changed, %(unchanged)s unchanged.") % counts
        records = _("New authority records: %(count)s.") % {"count": self.names.made} if self.change_set else ""
        sentences = [f"{units} {records}".strip(), _("The rows belong to “%(title)s”.") % {"title": self.into}]
        if self.hierarchy_from:
            columns = ", ".join(self.hierarchy_from)
            sentences.append(_("The hierarchy is taken from column %(column)s.") % {"column": columns})
        return sentences

    def basis(self) -> object:
        parents = [
            (line.parent.unit.pk, line.parent.unit.hidden_until)
            for line in self.lines
            if line.parent and line.parent.unit
        ]
        return self.into.hidden_until, self.into.path, self.last_import, parents

    def controls(self) -> dict[str, Any]:
        columns = [
            {
                "letter": s.letter,
                "heading": s.heading,
                "target": str(s.target),
                "examples": [e[:60] for e in s.examples],
            }
            for s, *_namesakes in self.columns
        ]
        proposed = replace(
            self.choices,
            sheets=[table.sheet for table in self.tables if table.sheet],
            header_row=self.tables[0].header_row if len(self.tables) == 1 else None,
            targets=[str(sources[0].target) for sources in self.columns],
        )
        asked = (
            "sheets",
            "asks_date_order",
            "has_conflicts",
            "asks_separator",
            "has_new_order",
            "repeated",
            "resembles",
        )
        return {name: getattr(self, name) for name in asked} | {
            "choices": asdict(proposed),
            "columns": columns,
            "encoding": str(self.encoding.label) if self.encoding else "",
            "namesakes": len(self.names.namesakes),
        }

    def links(self) -> list[Link]:
        matching = f"{reverse('cataloguing:matching')}?within={self.into.collection_id}"
        further = [Link(_("Match the new names with the GND"), matching)] if self.names.made else []
        further.append(Link(_("Prepare the delivery"), reverse("exports:delivery", args=[self.into.collection_id])))
        return [Link(_("Show the result"), self.into.get_absolute_url()), *further]

    def saved_keys(self) -> dict[str, int]:
        return {key: line.draft.pk for key, line in self._keyed()}

    def _place_of(self, line: PlannedRow) -> ReportLine:
        return ReportLine("", line.number, sheet=line.sheet)

    def _keyed(self) -> Iterator[tuple[str, PlannedRow]]:
        """A heading that has no row of its own shares the number of the first row below it."""
        for place, line in enumerate(in_tree_order(self.lines)):
            yield f"heading-{place}" if line.index is None else line.key, line
