"""All that an import would do, worked out without writing anything."""

import hashlib
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from django.utils.translation import gettext as _

from cataloguing.cells import Names
from cataloguing.cells.words import level_named
from cataloguing.letters import letter_of, letter_title
from cataloguing.levels import RANK, Level
from cataloguing.models import Unit
from cataloguing.store.standing import DEEPEST
from core.folding import clean_line, fold
from core.models import Change
from exports.tables.filling import Filler
from exports.tables.headers import Headers
from exports.tables.hierarchy import Arranger
from exports.tables.lines import Line, Outcome
from exports.tables.mapping import ADDRESSEE_COLUMN, check_mapping, propose
from exports.tables.matching import match_rows, records_changed_since, stamps_of
from exports.tables.other_systems import template_header, without_labels
from exports.tables.sheets import Sheet, read_sheets
from exports.tables.table import Table, choose_sheet, find_header, table_in
from exports.tables.targets import Use
from exports.tables.values import fields_of, mend_cells

Progress = Callable[[int, int], None]
"""Told how many of how many steps are done. It may raise to cancel."""


@dataclass
class Choices:
    """What a user can decide. Whatever is left empty is proposed."""

    sheet: str = ""
    proposes_sheet: bool = False
    """Take the first of several sheets, where someone will see the preview."""
    sheets_done: dict[str, int | None] = field(default_factory=dict)
    """The sheets of this file that have just been imported, each with its change set."""
    header_row: int | None = None
    targets: list[str] = field(default_factory=list)
    """One for each column that holds anything."""
    saved: dict[str, str] = field(default_factory=dict)
    """Targets by the folded name of the column."""
    level: str = ""
    date_order: str = ""
    audience: str = ""
    overwrite: bool = False


@dataclass
class Plan:
    into: Unit
    sheets: list[str]
    sheet: str
    table: Table
    digest: str
    top: Line
    lines: list[Line] = field(default_factory=list)
    """In the order of the sheet."""
    names: Names = field(default_factory=Names)
    hierarchy_from: str = ""
    asks_date_order: bool = False
    has_conflicts: bool = False

    def counts(self) -> Counter[str]:
        return Counter(line.outcome.value for line in self.lines)

    def in_tree_order(self) -> Iterator[Line]:
        """Each line after its parent. Those that would be their own ancestors never come."""
        children = defaultdict(list)
        listed = set(self.lines)
        existing = {line.unit.pk: line for line in self.lines if line.unit}
        for line in self.lines:
            parent = line.parent or (existing.get(line.unit.parent_id or 0) if line.unit else None)
            children[parent if parent in listed else None].append(line)
        waiting = children[None][::-1]
        while waiting:
            yield (line := waiting.pop())
            waiting += children.get(line, [])[::-1]


def make_plan(content: bytes, into: Unit, choices: Choices, progress: Progress = lambda _done, _all: None) -> Plan:
    """Refuses only a file that cannot be read. All other problems are among the table's findings."""
    headers = Headers()
    sheets = read_sheets(content, headers.is_known)
    sheet, rivals = choose_sheet(sheets, choices.sheet, headers.is_known)
    table = _mapped_table(without_labels(sheet), headers, choices)
    if rivals and not choices.proposes_sheet:
        message = _("Several sheets hold a table: %(names)s. Choose one (--sheet).")
        table.refuse(message % {"names": _quoted([sheet, *rivals])})
    elif others := [other for other in sheets if other is not sheet and other.name not in choices.sheets_done]:
        message = _("Only the sheet “%(name)s” is read, not %(names)s.")
        table.warn(message % {"name": sheet.name, "names": _quoted(others)})
    digest = hashlib.sha256(repr([source.cells for source in table.sources]).encode(errors="replace")).hexdigest()
    plan = Plan(into, [other.name for other in sheets], sheet.name, table, digest, Line.of(into))
    if not table.numbers:
        table.refuse(_("The table has no rows below its header."))
    if not any(not error.row for error in table.errors):
        _plan_rows(plan, choices, progress)
    table.findings.sort(key=lambda finding: (not finding.is_error, finding.row))
    return plan


def _quoted(sheets: list[Sheet]) -> str:
    return ", ".join(_("“%(name)s”") % {"name": sheet.name} for sheet in sheets)


def _mapped_table(sheet: Sheet, headers: Headers, choices: Choices) -> Table:
    def is_known(header: str) -> bool:
        return headers.is_known(header) or (bool(choices.saved) and fold(header) in choices.saved)

    found = template_header(sheet) or find_header(sheet, is_known)[0]
    widest = max(sheet.rows[:10], key=lambda row: min(sum(map(bool, row.cells)), 3))
    table = table_in(sheet, (found or widest.number) if choices.header_row is None else choices.header_row)
    propose(table, headers)
    filled = [source for source in table.sources if any(source.cells)]
    for source in table.sources:
        source.target = choices.saved.get(fold(source.heading), source.target)
    if len(choices.targets) == len(filled):
        for source, target in zip(filled, choices.targets, strict=True):
            source.target = target
    elif kept := [str(source) for source in filled if source.target == Use.NOTE]:
        table.warn(_("These columns are kept as internal notes: %(names)s.") % {"names": ", ".join(kept)})
    check_mapping(table)
    return table


def _plan_rows(plan: Plan, choices: Choices, progress: Progress) -> None:
    table = plan.table
    mend_cells(table)
    plan.lines = match_rows(table, plan.top, plan.into)
    _read_banners(plan)
    _find_own_row(plan)
    plan.hierarchy_from = Arranger(table, plan.lines, plan.top, plan.into).arrange()
    fields, stamps = fields_of(table), stamps_of(table)
    drafts = [draft for line in plan.lines if line.unit for draft in (line.draft, line.exported) if draft]
    cells = ((field.column, cell) for field in fields if field.column.is_link for cell in field.cells)
    plan.names.prepare((draft.description for draft in drafts), cells)
    made = Change.objects.filter(
        change_set__in=choices.sheets_done.values(), kind="record", action=Change.Action.CREATE
    )
    plan.names.adopt(made.values_list("object_id", flat=True) if choices.sheets_done else ())
    plan.names.renamed = records_changed_since(stamps)
    filler = Filler(table, fields, plan.names, date_order=choices.date_order, overwrite=choices.overwrite)
    for done, line in enumerate(plan.lines):
        if not done % 500:
            progress(done, len(plan.lines))
        filler.fill(line)
        if not line.unit:
            line.draft.audience = choices.audience or line.draft.audience
            _settle_title(line, plan)
    plan.asks_date_order, plan.has_conflicts = filler.asks_date_order, filler.has_conflicts
    if any(line.outcome == Outcome.CHANGED and line.index not in stamps and not line.only_adds for line in plan.lines):
        table.warn(_("The column “Exportstand” is missing, so edits made here since the export may be overwritten."))
    _settle_levels(plan, choices.level or Level.ITEM)


def _read_banners(plan: Plan) -> None:
    """A text merged across the table is a heading, whichever column it starts in."""
    table = plan.table
    for line in plan.lines if table.used_as("title") and not table.used_as(Use.TIER) else ():
        if line.index in table.banners and line.index is not None and not line.unit:
            source = next(source for source in table.sources if source.cells[line.index])
            line.draft.description["title"] = [{"text": clean_line(source.cells[line.index])}]
            line.draft.level, source.cells[line.index] = Level.CLASS.value, ""


def _find_own_row(plan: Plan) -> None:
    """Many lists start with a row for the collection itself."""
    first = plan.lines[0] if plan.lines else None
    if first is None or first.index is None or any(line.unit for line in plan.lines):
        return
    cells = {source.target: source.cells[first.index] for source in plan.table.used_as("level", "title", "shelfmark")}
    level, into = level_named(cells.get("level", "")), plan.into
    same = any(cells.get(name) and fold(cells[name]) == fold(getattr(into, name)) for name in ("title", "shelfmark"))
    if same and level and (level == into.level or RANK[level] <= RANK[Level.FONDS] >= RANK[into.level]):
        plan.top.index, plan.top.number, plan.top.only_adds = first.index, first.number, True
        plan.lines[0] = plan.top


def _settle_title(line: Line, plan: Plan) -> None:
    if line.title:
        return
    table, letter = plan.table, letter_of(line.draft.description)
    source = next(iter(table.used_as("title")), None)
    if letter["addressees"]:
        line.draft.description["title"] = [{"text": letter_title(letter, plan.names.headings)}]
        if source:
            table.warn(_("The row has no title, so one is built as for a letter."), line.number, source)
    elif source or table.used_as(Use.TIER, ADDRESSEE_COLUMN):
        table.warn(_("The row has no title."), line.number, source)
    else:
        table.refuse(_("No unit here has this identifier, and a new one needs a title."), line.number)


def _settle_levels(plan: Plan, default: str) -> None:
    """Gives a level to each new unit that has none, and checks the rules of the tree row by row."""
    table, ordered = plan.table, list(plan.in_tree_order())
    source = next(iter(table.used_as("level")), None)
    for line in set(plan.lines).difference(ordered):
        table.refuse(
            _("The row would become its own ancestor, or lies below one that would."),
            line.number,
            next(iter(table.used_as(Use.PARENT)), None),
        )
    highest: dict[Line, int] = {}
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
