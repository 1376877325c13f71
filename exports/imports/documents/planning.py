"""Turns an outline into a plan. Its entries become the rows of a table, which is then planned like any other."""

import re
from collections.abc import Iterator

from django.utils.translation import gettext as _
from rapidfuzz import fuzz

from authority.description.headings import headings_of
from authority.resolving.resolver import Decisions
from cataloguing.cells.columns import AUDIENCE, column_named
from cataloguing.cells.text import entries_of
from cataloguing.description.elements import ELEMENTS
from cataloguing.description.levels import RANK, Audience, Level
from cataloguing.description.links import linked_records
from cataloguing.models import Unit
from cataloguing.store.inherited import DEEPEST
from core.accounts.rights import By
from core.elements.declaration import INTERNAL, Statement
from core.errors import Refused
from core.jobs import Progress, no_progress
from core.text.checksums import json_checksum
from core.text.folding import clean_line
from core.text.prose import prose_from_text
from core.text.shortening import shortened, some_of
from exports.formats.documents.lines import Document
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.left_out import NAMES_A_FIELD, all_left_out, text_of
from exports.imports.documents.outline import Entry, Outline
from exports.imports.documents.persons import unify_persons
from exports.imports.documents.plan import DocumentChoices, DocumentPlan
from exports.imports.documents.preface import preface_statements
from exports.imports.report import ReportLine, quoted
from exports.imports.tables.earlier import earlier_tables, last_import_into
from exports.imports.tables.filling import Filler
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.mapping import ADDRESSEE_COLUMN
from exports.imports.tables.pairing import Cells
from exports.imports.tables.planning import names_linked_in, plan_lines, remark_on_the_whole
from exports.imports.tables.row_names import RowNames
from exports.imports.tables.shorthand import repeat_dittos, warn_of_partial_dittos
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.values import ColumnValues
from exports.models.imports import ImportedTable

_SEVERAL = re.compile(
    r"\b(briefe|\w*karten|korrespondenz\w*|briefwechsel|letters|lettres|brieven|correspond\w+)\b"
    r"|\b(?!1\b)\d+ ?(br\b|schr|st(ück|\.))",
    re.IGNORECASE,
)
_EDITED_PREFACE = 70
"""How alike, in per cent, a section still is after it has been edited here."""


def plan_document(
    document: Document,
    outline: Outline,
    name: str,
    into: Unit,
    choices: DocumentChoices,
    progress: Progress = no_progress,
    *,
    by: By,
    decisions: Decisions | None = None,
) -> DocumentPlan:
    rows = [cells_of(document, entry) for entry in outline.entries]
    table = _table_of(outline.entries, rows)
    plan = DocumentPlan(
        choices=choices,
        into=into,
        top=PlannedRow.of(into),
        sheets=[],
        tables=[table],
        columns=[],
        names=RowNames(by, decisions),
        encoding=None,
        file=name,
        last_import=last_import_into(into),
        pages=[line.page for line in document.lines],
    )
    plan.remarks += [ReportLine(remark) for remark in document.remarks]
    known = list(names_linked_in(into.collection_id))
    plan.names.offer(known, are_meant=choices.known_names)
    unify_persons(table, headings_of(known).values())
    lines = _arranged_lines(plan, outline.entries, rows)
    for done in plan_lines(plan, table, lines, [] if choices.again else earlier_tables(into), _KeepingFiller):
        progress(done, len(rows))
    for line in plan.lines:
        if not line.unit and line.index is not None:
            _note_source(plan, line, outline.entries[line.index])
    _add_preface(plan, document, outline.preface)
    _report_on(plan, document, outline, rows)
    return plan


def _table_of(entries: list[Entry], rows: list[Cells]) -> Table:
    table = Table("", 0, [entry.lines[0] + 1 for entry in entries], [], digest=json_checksum(rows))
    for key in dict.fromkeys(["title", *(key for cells in rows for key in cells)]):
        column = column_named(key)
        assert column, key
        table.sources.append(SourceColumn("", column.label, [cells.get(key, "") for cells in rows], key))
    table.banners = {index for index, entry in enumerate(entries) if entry.is_heading}
    repeat_dittos(table)
    warn_of_partial_dittos(table, table.used_as("title"))
    return table


def _arranged_lines(plan: DocumentPlan, entries: list[Entry], rows: list[Cells]) -> list[PlannedRow]:
    lines, parents = [], {entry.parent for entry in entries}
    by_key: dict[int | None, tuple[PlannedRow, bool]] = {None: (plan.top, False)}
    for index, (entry, cells) in enumerate(zip(entries, rows, strict=True)):
        parent, lies_in_entry = by_key[entry.parent]
        if parent.depth + 1 >= DEEPEST and parent.parent:
            parent = parent.parent
        if entry.is_heading:
            level = Level.CLASS.value
        elif entry.key in parents:
            level = Level.FILE.value
        else:
            level = plan.choices.level or (Level.ITEM if lies_in_entry or _is_one_letter(cells) else Level.FILE).value
        line = PlannedRow.new(index, entry.lines[0] + 1, level=max(level, parent.draft.level, key=RANK.__getitem__))
        line.parent, line.depth = parent, parent.depth + 1
        lines.append(line)
        by_key[entry.key] = line, not entry.is_heading
    return lines


def _is_one_letter(cells: Cells) -> bool:
    """It names a writer or an addressee, and neither its title nor its extent counts several pieces."""
    is_letter = "actors:Verfasser" in cells or ADDRESSEE_COLUMN in cells
    return is_letter and not _SEVERAL.search(f"{cells.get('title', '')} {cells.get('extent', '')}")


class _KeepingFiller(Filler):
    """Nobody can mend a cell of an old list, so what does not fit its element is kept as words."""

    def _cannot_put(self, line: PlannedRow, field: ColumnValues, text: str, refusal: Refused) -> None:
        column, description = field.column, line.draft.description
        if column.name == "dates":
            others = [date for date in description.get("dates", ()) if not column.shows(date)]
            dates = [Statement(text=entry) | column.blank_statement() for entry in entries_of(column, text)]
            description["dates"] = [*others, *dates]
            message = _("The date cannot be read for certain. It is kept as written, without a normal form.")
        else:
            note = Statement(text=prose_from_text(text), heading=column.label)
            description["notes"] = [*description.get("notes", ()), note | {INTERNAL: True} if column.internal else note]
            message = _("This does not fit “%(field)s”, and is kept as a note.") % {"field": column.label}
        self.table.findings.append(ReportLine(message, line.number, value=shortened(text, 200)))


def _note_source(plan: DocumentPlan, line: PlannedRow, entry: Entry) -> None:
    """It is no cell, so that a list which comes again under another name changes nothing."""
    pages = dict.fromkeys([plan.pages[min(entry.lines)], plan.pages[max(entry.lines)]])
    text = _("%(file)s, p. %(page)s") % {"file": clean_line(plan.file), "page": "–".join(map(str, pages))}
    note = Statement(text=prose_from_text(text), heading=_("In the old finding aid")) | {INTERNAL: True}
    line.draft.description["notes"] = [*line.draft.description.get("notes", ()), note]


def _add_preface(plan: DocumentPlan, document: Document, numbers: list[int]) -> None:
    description, filled = plan.top.draft.description, dict[str, None]()
    for name, statement in preface_statements(document, numbers):
        if _is_there(statement, plan.into.description.get(name, []), is_repeated=bool(plan.repeated)):
            message = _("This part of the preface is there already, and is not added again.")
            plan.remarks.append(ReportLine(message, is_doubt=False, value=statement.get("heading", "")))
            continue
        is_internal = plan.choices.audience == Audience.INTERNAL
        description[name] = [*description.get(name, ()), statement | {INTERNAL: True} if is_internal else statement]
        filled[str(ELEMENTS[name].label)] = None
    if filled:
        plan.top.index, plan.top.number, plan.top.only_adds = 0, numbers[0] + 1, True
        plan.lines.insert(0, plan.top)
        plan.names.load(linked_records([description]))
        message = _("The preface is added to “%(title)s”, under: %(elements)s. What is there stays.")
        plan.remarks.append(ReportLine(message % {"title": plan.into, "elements": ", ".join(filled)}, is_doubt=False))


def _is_there(section: Statement, stored: list[Statement], *, is_repeated: bool) -> bool:
    if is_repeated:
        return any(fuzz.ratio(section["text"], other["text"], score_cutoff=_EDITED_PREFACE) for other in stored)
    return any((section["text"], section.get("heading")) == (other["text"], other.get("heading")) for other in stored)


def _report_on(plan: DocumentPlan, document: Document, outline: Outline, rows: list[Cells]) -> None:
    keys = {number: f":{entry.lines[0] + 1}" for entry in outline.entries for number in entry.lines}
    for number, message in sorted(outline.doubts):
        words = shortened(clean_line(document.lines[number].text), 80)
        plan.doubts.append(ReportLine(message, number + 1, value=words, entry=keys.get(number, "")))
    table, doubted = plan.tables[0], {(doubt.entry, doubt.message) for doubt in plan.doubts}
    table.findings = [finding for finding in table.findings if (f":{finding.row}", finding.message) not in doubted]
    _report_left_out(plan, document, outline, rows)
    internal = (cells for cells in rows if AUDIENCE.key in cells)
    if closed := [cells.get("shelfmark") or quoted([shortened(cells["title"], 80)]) for cells in internal]:
        message = _("These entries speak of a closure, and are imported as internal: %(entries)s.")
        plan.closed = message % {"entries": some_of(closed, 30, "; ")}
    if not outline.entries:
        plan.remarks.append(ReportLine(_("No entry was found in this document.")))
    remark_on_the_whole(plan)
    plan.remarks += _imports_elsewhere(plan) if outline.entries else ()


def _report_left_out(plan: DocumentPlan, document: Document, outline: Outline, rows: list[Cells]) -> None:
    pattern = _("Left out (%(reason)s)")
    labels, names_a_field = dict[str, None](), str(NAMES_A_FIELD)
    for span, reason in all_left_out(document, outline, rows):
        if reason == names_a_field:
            labels[text_of(document, span).strip(" .,;:–-")] = None
        else:
            message = pattern % {"reason": reason.rstrip(".")}
            plan.left_out.append(ReportLine(message, span.line + 1, value=text_of(document, span), is_doubt=False))
    plan.remarks += [ReportLine(names_a_field, value="; ".join(labels), is_doubt=False)] if labels else []


def _imports_elsewhere(plan: DocumentPlan) -> Iterator[ReportLine]:
    same = ImportedTable.objects.in_force().filter(digest=plan.tables[0].digest).values("into")
    places = Unit.objects.filter(pk__in=same, institution=plan.into.institution_id).exclude(pk=plan.into.pk)
    for unit in () if plan.repeated else places.defer("description").order_by("pk"):
        yield ReportLine(_("This list has been imported before, into “%(title)s”.") % {"title": unit})
