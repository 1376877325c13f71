"""Works out what an import would do, without writing anything."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import replace

from django.utils.translation import gettext as _

from authority.resolving.resolver import Decisions
from cataloguing.cells.words import level_named
from cataloguing.description.cleaning import compute_closure_ends
from cataloguing.description.letters import letter_of, letter_title
from cataloguing.description.levels import RANK, Audience, Level
from cataloguing.description.links import linked_records
from cataloguing.models import Link, Unit
from cataloguing.titles.mark import has_built_title, marked, with_built_title
from cataloguing.visibility.closure_words import unenforced_closure_in
from core.accounts.rights import By
from core.jobs import Progress, no_progress
from core.text.checksums import checksum
from core.text.folding import clean_line, fold
from core.text.shortening import shortened
from exports.formats.documents.sheets import sheets_in
from exports.formats.spreadsheet.sheet import Sheet
from exports.imports.namesakes import namesake_lines, withheld_lines
from exports.imports.plan import Effect
from exports.imports.report import ReportLine, encoding_remark, quoted, some_quoted
from exports.imports.tables.closed_rows import make_closed_rows_internal
from exports.imports.tables.earlier import (
    EarlierTable,
    came_with_first_release,
    earlier_tables,
    last_import_into,
    uses_in,
)
from exports.imports.tables.filling import Filler
from exports.imports.tables.headers import Headers
from exports.imports.tables.hierarchy import Arranger, put_under_heading
from exports.imports.tables.lines import PlannedRow, settle_levels
from exports.imports.tables.mapping import ADDRESSEE_COLUMN, check_mapping, propose
from exports.imports.tables.matching import (
    match_rows,
    records_changed_since,
    stamps_of,
)
from exports.imports.tables.order import new_order, take_order
from exports.imports.tables.other_systems import template_header
from exports.imports.tables.plan import Choices, TablePlan
from exports.imports.tables.protection import protect, remark_on_closures
from exports.imports.tables.repeats import Recogniser
from exports.imports.tables.row_names import RowNames
from exports.imports.tables.shelfmarks import check_shelfmarks
from exports.imports.tables.table import SourceColumn, Table, choose_sheets, find_header, table_in
from exports.imports.tables.targets import ColumnUse
from exports.imports.tables.values import fields_of, repair_cells


def make_plan(
    content: bytes,
    into: Unit,
    choices: Choices,
    progress: Progress = no_progress,
    *,
    by: By,
    decisions: Decisions | None = None,
) -> TablePlan:
    """Refuses only a file that cannot be read. All other problems are in the plan's report.

    A table that comes again is read as it was the last time, unless its columns have been given their uses anew.
    """
    earlier = [] if choices.again else earlier_tables(into)
    plan = _planned(content, into, choices, earlier, RowNames(by, decisions), progress)
    if not choices.targets and (as_before := _earlier_choices(plan, earlier)):
        again = _planned(content, into, as_before, earlier, RowNames(by, decisions), progress)
        if again.same_as:
            message = _("The uses of the columns and the other choices are those of this table's last import.")
            again.remarks.append(ReportLine(message, is_doubt=False))
            return again
    return plan


def _earlier_choices(plan: TablePlan, earlier: list[EarlierTable]) -> Choices | None:
    """None if they make no difference. Without its earlier uses, a table may be known only by its headings."""
    uses, choices = {key: use for table in plan.tables for key, use in uses_in(table).items()}, plan.choices
    alike = (table for table in earlier if any(table.uses.keys() == uses_in(own).keys() for own in plan.tables))
    tables = plan.same_as or list(alike)[:1]
    saved = {key: use for table in reversed(tables) for key, use in table.uses.items()} | choices.saved
    options = {name: value for table in tables[:1] for name, value in table.choices.items() if value}
    options = {name: value for name, value in options.items() if not getattr(choices, name)}
    is_mapped_otherwise = any(saved.get(key, use) != use for key, use in uses.items())
    return replace(choices, saved=saved, **options) if options or is_mapped_otherwise else None


def _planned(
    content: bytes, into: Unit, choices: Choices, earlier: list[EarlierTable], resolver: RowNames, progress: Progress
) -> TablePlan:
    headers = Headers()
    sheets = sheets_in(content, headers.is_known, choices.encoding)
    chosen = choose_sheets(sheets, choices.sheets, headers.is_known)
    tables = [_proposed_table(sheet, headers, choices) for sheet in chosen]
    plan = TablePlan(
        choices=choices,
        into=into,
        top=PlannedRow.of(into),
        sheets=[sheet.name for sheet in sheets],
        tables=tables,
        columns=_columns_of(tables),
        names=resolver,
        encoding=sheets[0].encoding,
        last_import=last_import_into(into),
    )
    if plan.encoding and plan.encoding.is_code_page:
        plan.remarks.append(encoding_remark(plan.encoding))
    names = [sheet.name for sheet in chosen]
    if len(chosen) > 1 and not (choices.sheets or choices.all_sheets):
        message = _("Several sheets hold a table: %(names)s. Choose some or all.") % {"names": quoted(names)}
        plan.remarks.append(ReportLine(message, is_error=True, options=("--sheet", "--all-sheets")))
        return plan
    if others := [name for name in plan.sheets if name not in names]:
        plan.remarks.append(ReportLine(_("These sheets are not read: %(names)s.") % {"names": quoted(others)}))
    del sheets, chosen  # the tables hold the cells now
    _apply_targets(plan, choices.targets)
    plan.names.offer(names_linked_in(into.collection_id), are_meant=choices.known_names)
    done, total = 0, sum(len(table.numbers) for table in tables)
    for table in tables:
        check_mapping(table)
        if not table.numbers:
            table.refuse(_("The table has no rows below its header."))
        if all(error.row for error in table.errors):
            for rows in _plan_rows(plan, table, earlier):
                progress(min(done + rows, total), total)
        done += len(table.numbers)
    make_closed_rows_internal(plan, content)
    plan.remarks += _closure_lines(plan, into)
    remark_on_the_whole(plan)
    return plan


def _closure_lines(plan: TablePlan, into: Unit) -> Iterator[ReportLine]:
    """For the new units that are not internal themselves."""
    for line in plan.lines:
        draft = line.draft
        if line.unit or draft.audience == Audience.INTERNAL or "closure" in draft.description:
            continue
        if mention := unenforced_closure_in(draft.description, draft.level, into.closed_until):
            message = _(
                "“%(words)s” closes and hides nothing: the unit is as public as the one above it. Import the units "
                "as internal, or give this one a closure period."
            )
            yield line.remark(message % {"words": shortened(mention.words)})


def remark_on_the_whole(plan: TablePlan) -> None:
    if plan.repeated:
        message = _("Rows that have been imported before, or repeat a unit, and are not added again: %(count)s.")
        plan.remarks.append(ReportLine(message % {"count": plan.repeated}, options=("--again",)))
    if plan.has_new_order and not plan.choices.reorder:
        message = _(
            "The rows stand in another order than their units. These keep theirs, unless you choose the new one."
        )
        plan.remarks.append(ReportLine(message, options=("--reorder",)))
    if plan.asks_separator and not plan.choices.separator:
        message = _("Some cells may hold several names. Check them, and if need be choose what separates names.")
        plan.remarks.append(ReportLine(message, options=("--name-separator",)))
    if plan.names.namesakes:
        message = _(
            "The collection already uses these names: %(names)s. They get a second record, unless you choose to link "
            "the known ones."
        )
        namesakes = some_quoted(map(str, plan.names.namesakes))
        plan.remarks.append(ReportLine(message % {"names": namesakes}, options=("--known-names",)))
    for line in plan.lines if plan.names.withheld else ():
        plan.remarks += withheld_lines(plan.names, linked_records([line.draft.description]), line.remark(""))
    plan.remarks += namesake_lines(plan.names, linked_records(line.draft.description for line in plan.lines))


def names_linked_in(collection_id: int) -> Iterable[int]:
    links = Link.objects.filter(unit__collection=collection_id, element__in=["actors", "places"])
    return links.values_list("record", flat=True).distinct()


def _proposed_table(sheet: Sheet, headers: Headers, choices: Choices) -> Table:
    def is_known(header: str) -> bool:
        return headers.is_known(header) or (bool(choices.saved) and fold(header) in choices.saved)

    found = template_header(sheet) or find_header(sheet, is_known).number
    widest = max(sheet.rows[:10], key=lambda row: min(sum(map(bool, row.cells)), 3))
    table = table_in(sheet, (found or widest.number) if choices.header_row is None else choices.header_row)
    table.digest = checksum(repr([source.cells for source in table.sources]))  # before `propose` rewrites cells
    propose(table, headers)
    for source in table.sources:
        source.target = choices.saved.get(fold(source.heading), source.target)
    return table


def _columns_of(tables: list[Table]) -> list[list[SourceColumn]]:
    columns: dict[tuple[str, str, int], list[SourceColumn]] = defaultdict(list)
    for table in tables:
        seen: Counter[str] = Counter()
        for source in table.sources:
            name = fold(source.heading)
            seen[name] += 1
            if any(source.cells):
                columns[name, source.target, seen[name]].append(source)
    return list(columns.values())


def _apply_targets(plan: TablePlan, targets: list[str]) -> None:
    if len(targets) == len(plan.columns):
        for sources, target in zip(plan.columns, targets, strict=True):
            for source in sources:
                source.target = target
    elif kept := [str(sources[0]) for sources in plan.columns if sources[0].target == ColumnUse.NOTE]:
        message = _("These columns are kept as internal notes: %(names)s.")
        plan.remarks.append(ReportLine(message % {"names": ", ".join(kept)}))


def _plan_rows(plan: TablePlan, table: Table, earlier: list[EarlierTable]) -> Iterator[int]:
    """Adds a table's lines to the plan, and tells now and then how many are done."""
    choices = plan.choices
    if not choices.again and (change_set := came_with_first_release(table.digest, plan.into)):
        table.warn(_("This table has been imported here already, as change %(number)s.") % {"number": change_set})
        plan.repeated += len(table.numbers)
        return
    repair_cells(table)
    yield from plan_lines(plan, table, _arranged_lines(plan, table), earlier)


def plan_lines(
    plan: TablePlan, table: Table, lines: list[PlannedRow], earlier: list[EarlierTable], filling: type[Filler] = Filler
) -> Iterator[int]:
    """For lines that have their parents: recognises those that came before, and fills all from their cells."""
    choices = plan.choices
    fields, stamps = fields_of(table), stamps_of(table)
    plan.stamp = plan.stamp or min(stamps.values(), default=0)
    Recogniser(plan, table, lines, fields).recognise(earlier)
    plan.names.renamed = records_changed_since(stamps)
    filler = filling(table, fields, plan.names, choices)
    filler.look_up_names(lines)
    for done, line in enumerate(lines):
        if not done % 500:
            yield done
        line.sheet = plan.label_of(table)
        filler.fill(line)
        if not line.unit:
            line.draft.audience = choices.audience or line.draft.audience
            protect(table, line, plan.names)
            _settle_title(plan, table, line)
            if has_built_title(line.draft.description) and "resource_types" not in line.draft.description:
                filler.add_resource_types(line)
        _derive(plan, line)
    plan.asks_date_order |= filler.asks_date_order
    plan.asks_separator |= filler.asks_separator
    plan.has_conflicts |= filler.has_conflicts
    _remark_on_changes(table, lines, stamps)
    for group in new_order([line for line in lines if line is not plan.top]):
        plan.has_new_order = True
        if choices.reorder:
            take_order(group)
    settle_levels(table, lines, choices.level or Level.ITEM)
    remark_on_closures(table, lines)
    check_shelfmarks(table, lines, plan.lines, plan.into)
    plan.lines = list(dict.fromkeys([*plan.lines, *lines]))


def _arranged_lines(plan: TablePlan, table: Table) -> list[PlannedRow]:
    lines = match_rows(table, plan.top, plan.into)
    _check_listed_once(plan, table, lines)
    _read_banners(table, lines)
    _find_own_row(plan, table, lines)
    column = Arranger(table, lines, plan.top, plan.into).arrange()
    if column and column not in plan.hierarchy_from:
        plan.hierarchy_from.append(column)
    if plan.choices.sheet_headings and table.sheet:
        put_under_heading(lines, plan.top, clean_line(table.sheet))
    return lines


def _derive(plan: TablePlan, line: PlannedRow) -> None:
    """What saving would derive, so that the preview shows it."""
    draft, outcome = line.draft, line.outcome
    if outcome == Effect.CHANGED and has_built_title(draft.description):
        title = letter_title(letter_of(draft.description), plan.names.headings)
        draft.description = with_built_title(draft.description, title)
    if outcome != Effect.UNCHANGED:
        compute_closure_ends(draft)


def _remark_on_changes(table: Table, lines: list[PlannedRow], stamps: dict[int, int]) -> None:
    changed = [line for line in lines if line.outcome == Effect.CHANGED and not line.only_adds]
    if any(line.index not in stamps and not line.is_recognised for line in changed):
        table.warn(_("The column “Exportstand” is missing, so edits made here since the export may be overwritten."))
    for line in changed:
        if line.is_recognised and line.said is None:
            table.warn(_("This row is taken for a unit that is here already, and changes it."), line.number)


def _check_listed_once(plan: TablePlan, table: Table, lines: list[PlannedRow]) -> None:
    """Two sheets could say different things of one unit."""
    if existing := {line.unit.pk: line for line in lines if line.unit and line is not plan.top}:
        for earlier in plan.lines:
            if earlier.unit and (line := existing.get(earlier.unit.pk)):
                message = _("The sheet “%(name)s” has a row for this unit too. Delete one of the two rows.")
                table.refuse(message % {"name": earlier.sheet}, line.number)


def _read_banners(table: Table, lines: list[PlannedRow]) -> None:
    """A text merged across the table is a heading, whichever column it starts in."""
    for line in lines if table.used_as("title") and not table.used_as(ColumnUse.TIER) else ():
        if line.index in table.banners and line.index is not None and not line.unit:
            source = next(source for source in table.sources if source.cells[line.index])
            line.draft.description["title"] = [{"text": clean_line(source.cells[line.index])}]
            line.draft.level, source.cells[line.index] = Level.CLASS.value, ""


def _find_own_row(plan: TablePlan, table: Table, lines: list[PlannedRow]) -> None:
    """Many lists start with a row for the collection itself."""
    first = lines[0] if lines else None
    if first is None or first.index is None or any(line.unit for line in lines):
        return
    cells = {source.target: source.cells[first.index] for source in table.used_as("level", "title", "shelfmark")}
    level, into = level_named(cells.get("level", "")), plan.into
    same = any(cells.get(name) and fold(cells[name]) == fold(getattr(into, name)) for name in ("title", "shelfmark"))
    if same and level and (level == into.level or RANK[level] <= RANK[Level.FONDS] >= RANK[into.level]):
        plan.top.index, plan.top.number, plan.top.only_adds = first.index, first.number, True
        lines[0] = plan.top


def _settle_title(plan: TablePlan, table: Table, line: PlannedRow) -> None:
    if line.title:
        return
    letter = letter_of(line.draft.description)
    source = table.first_used_as("title")
    if letter["addressees"] or (letter["writers"] and not source and table.used_as(ADDRESSEE_COLUMN)):
        line.draft.description["title"] = [marked(letter_title(letter, plan.names.headings))]
        if source:
            table.warn(_("The row has no title, so one is built as for a letter."), line.number, source)
    elif source or table.used_as(ColumnUse.TIER, ADDRESSEE_COLUMN):
        table.warn(_("The row has no title."), line.number, source)
    else:
        table.refuse(_("No unit here has this identifier, and a new one needs a title."), line.number)
