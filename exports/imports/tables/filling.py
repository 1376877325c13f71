"""Puts the cells of a row into its draft. An import keeps what a form would refuse, and says so."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

from django.utils.translation import gettext as _

from cataloguing.cells.closures import brief_closure_entry
from cataloguing.cells.columns import AUDIENCE, LEVEL, Column
from cataloguing.cells.text import cell_text, entries_of, entry_text
from cataloguing.cells.typed import fill_cell, is_unchanged
from cataloguing.cells.words import audience_named
from cataloguing.description.letters import resource_types_of
from cataloguing.description.levels import Audience
from cataloguing.models import UnitDraft
from cataloguing.stacks.place_texts import fits
from core.dates import parse_date
from core.elements.declaration import Statement
from core.errors import Refused
from core.spreadsheets.writing import CUT_SHORT
from core.text.folding import fold, words
from exports.formats.spreadsheet.sheet import Day, Number
from exports.imports.report import ChoiceNeeded, ReportLine
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.plan import Choices
from exports.imports.tables.row_names import RowNames, read_cell
from exports.imports.tables.table import Table
from exports.imports.tables.values import (
    SLASHED,
    ColumnValues,
    as_year,
    check_date,
    date_order_in,
    former_field,
    with_dotted_dates,
)


class Filler:
    def __init__(self, table: Table, fields: list[ColumnValues], names: RowNames, choices: Choices) -> None:
        self.table, self.fields, self.names, self.choices = table, fields, names, choices
        dates = [cell for field in fields if field.column.name == "dates" for cell in field.cells]
        self.date_order = choices.date_order or date_order_in(dates)
        self._keys = {"title", *(field.column.key for field in fields)}
        self._filled: dict[tuple[Column, str], tuple[list[Statement], list[ReportLine]]] = {}
        self._resource_types: set[str] = set()
        self.asks_date_order = self.asks_separator = self.has_conflicts = False

    def look_up_names(self, lines: list[PlannedRow]) -> None:
        links = [field.column for field in self.fields if field.column.is_link]
        texts = {(field.column, cell) for field in self.fields if field.column.is_link for cell in field.cells}
        texts |= {(column, line.said.get(column.key, "")) for line in lines if line.said for column in links}
        cells = ((column, read_cell(column, text, self.choices.separator, _ignore)) for column, text in texts)
        pieces = {(column, name) for column, cell in cells for name, _remark in cell.names}
        drafts = (draft for line in lines if line.unit for draft in (line.draft, line.exported) if draft)
        self.names.prepare((draft.description for draft in drafts), texts | pieces)

    def fill(self, line: PlannedRow) -> None:
        if line.index is None:
            return
        self._clear_former_uses(line)
        cells = [(field, field.cells[line.index]) for field in self.fields]
        edits = [cell for cell in cells if (self._is_edit(line, *cell) if line.unit else cell[1])]
        for field, text in sorted(edits, key=lambda edit: edit[0].column.name == "digital_copies"):
            try:
                self._put_once(line, field, text)
            except Refused as refusal:
                self._cannot_put(line, field, text, refusal)

    def add_resource_types(self, line: PlannedRow) -> None:
        """Those that a letter's built title names, as the letter form gives them."""
        column, text = Column("resource_types"), "; ".join(resource_types_of(line.draft.description))
        if text not in self._resource_types:
            self._resource_types.add(text)
            self.names.prepare([], [(column, text)])
        with suppress(Refused):  # the record of the type cannot be linked, which is no fault of the table
            fill_cell(line.draft, column, text, self.names)

    def _cannot_put(self, line: PlannedRow, field: ColumnValues, text: str, refusal: Refused) -> None:
        options = refusal.problem.options if isinstance(refusal, ChoiceNeeded) else ()
        self.table.refuse(str(refusal), line.number, field.source, options)

    def _clear_former_uses(self, line: PlannedRow) -> None:
        """A cell that now has another use takes back what it gave last time, so that a note can become internal."""
        if line.index is None or not line.said or not (former := line.said.keys() - self._keys):
            return
        texts = {*line.cells.values(), *(source.cells[line.index] for source in self.table.sources)}
        for field in filter(None, (former_field(key, line.said) for key in sorted(former))):
            if field.column.key.startswith("!identifiers") or not self._shown(line.draft, field.column):
                continue
            if line.said[field.column.key] in texts and self._still_says(line, field, line.said):
                fill_cell(line.draft, field.column, "", self.names)
            else:
                message = _(
                    "The earlier table filled “%(use)s”, and this one does not. What the unit says there stays."
                )
                self.table.warn(message % {"use": field.column.label}, line.number)

    def _put_once(self, line: PlannedRow, field: ColumnValues, text: str) -> None:
        """Most columns repeat their texts, and the same text fills an empty element in the same way."""
        name, description, key = field.column.name, line.draft.description, (field.column, text)
        is_first = not line.unit and name not in description and not field.normals
        if is_first and key in self._filled:
            description[name], said = self._filled[key]
            self.table.findings += [finding._replace(row=line.number) for finding in said]
            return
        findings, notes = len(self.table.findings), description.get("notes")
        self._put(line, field, text)
        gave_a_note_besides = name != "notes" and description.get("notes") is not notes
        if is_first and name in description and not gave_a_note_besides:
            self._filled[key] = description[name], self.table.findings[findings:]

    def _is_edit(self, line: PlannedRow, field: ColumnValues, text: str) -> bool:
        column = field.column
        if field.normals and line.said is not None and text and text == line.said.get(column.key, ""):
            return self._has_new_normals(line, field, line.said.get(field.normals_key, ""))
        if field.is_for_new_units or (line.said is not None and text == line.said.get(column.key, "")):
            return False
        may_clear = column.is_element if line.said is not None else field.clears and not line.is_recognised
        if not (text or may_clear) or self._says_the_same(line.draft, column, text):
            return False
        if line.only_adds:
            is_free = column.is_element and not column.statements(line.draft.description)
            if text and column.is_element and not is_free:
                self.table.warn(_("The chosen unit says something else here, and keeps it."), line.number, field.source)
            return is_free
        if text.endswith(CUT_SHORT):
            if not self._shown(line.draft, column).startswith(text.removesuffix(CUT_SHORT)):
                message = _("The text is too long for a cell, and can only be changed in the form.")
                self.table.warn(message, line.number, field.source)
            return False
        if line.said is not None:
            hides = column == AUDIENCE and audience_named(text) == Audience.INTERNAL
            return hides or self._still_says(line, field, line.said) or self._wins_conflict(line, field)
        if column.name == "location" and any(fits(text, place) for place in line.former_places):
            return False
        if line.exported is None:
            return True
        if self._leaves_as_it_was(line.exported, column, text):
            return False
        return self._shown(line.exported, column) == self._shown(line.draft, column) or self._wins_conflict(line, field)

    def _has_new_normals(self, line: PlannedRow, field: ColumnValues, said: str) -> bool:
        """Only the normal form of a date was corrected in the table."""
        if line.cells.get(field.normals_key, "") == said:
            return False
        dates = field.column.statements(line.draft.description)
        is_as_imported = {date.get("text") for date in dates} == set(
            entries_of(field.column, line.cells[field.column.key])
        )
        was_set_here = bool(said) and {date.get("normal") for date in dates}.isdisjoint(said.split("; "))
        return (is_as_imported and not was_set_here) or self._wins_conflict(line, field)

    def _wins_conflict(self, line: PlannedRow, field: ColumnValues) -> bool:
        if self._was_hidden_here(line, field.column):
            message = _("This was changed in the table, but has been made internal here. Change it in the unit's form.")
            self.table.warn(message, line.number, field.source)
            return False
        self.has_conflicts, now = True, {"text": self._shown(line.draft, field.column)[:200] or _("(deleted)")}
        if self.choices.overwrite:
            message = _("This overwrites what has been entered here in the meantime: “%(text)s”.")
            self.table.warn(message % now, line.number, field.source)
        else:
            message = _(
                "This was changed both in the table and, in the meantime, here: “%(text)s”. Put that into the cell, "
                "or choose to overwrite it."
            )
            self.table.refuse(message % now, line.number, field.source, ("--overwrite",))
        return self.choices.overwrite

    def _was_hidden_here(self, line: PlannedRow, column: Column) -> bool:
        """Then the corrected cell would publish it again."""
        if column.internal or not column.is_element:
            return False
        earlier = self._shown(line.exported, column) if line.exported else ""
        earlier = fold(f"{earlier} {(line.said or {}).get(column.key, '')}")
        hidden = replace(column, internal=True).statements(line.draft.description)
        texts = (entry_text(column, statement, self.names.headings, numbers=False) for statement in hidden)
        return bool(earlier) and any(set(words(text.partition(" (")[0])) <= set(earlier.split()) for text in texts)

    def _still_says(self, line: PlannedRow, field: ColumnValues, said: dict[str, str]) -> bool:
        """Whether the unit has what this cell brought last time, so that nobody has changed it here."""
        column, text = field.column, said.get(field.column.key, "")
        if self._says_the_same(line.draft, column, text) or (column == LEVEL and not text):
            return True
        trial = replace(line, draft=replace(line.draft, description=dict(line.draft.description)))
        findings = len(self.table.findings)
        try:
            self._put(trial, field, text)
        except Refused:
            return False
        finally:
            del self.table.findings[findings:]
        return self._shown(trial.draft, column) == self._shown(line.draft, column)

    def _shown(self, draft: UnitDraft, column: Column) -> str:
        return cell_text(column, draft, self.names.headings)

    def _says_the_same(self, draft: UnitDraft, column: Column, text: str) -> bool:
        """A number or date that a spreadsheet program made of the exported text is no edit."""
        if isinstance(text, Number | Day):
            shown = self._shown(draft, column)
            if column.name == "closure":
                shown = "".join(map(brief_closure_entry, column.statements(draft.description)))
            with suppress(ValueError, Refused):
                if isinstance(text, Number) and float(shown.replace(",", ".")) == float(text):
                    return True
                if isinstance(text, Day) and (normal := parse_date(text).normal):
                    # “Mai 1933” becomes the first of May.
                    return parse_date(shown).normal in (normal, normal[:7] if normal.endswith("-01") else normal)
        return is_unchanged(draft, column, text, self.names)

    def _leaves_as_it_was(self, draft: UnitDraft, column: Column, text: str) -> bool:
        if self._says_the_same(draft, column, text):
            return True
        trial = replace(draft, description=dict(draft.description))
        with suppress(Refused):
            fill_cell(trial, column, text, self.names)
            return trial == draft
        return False

    def _put(self, line: PlannedRow, field: ColumnValues, text: str) -> None:
        column, text = field.column, str(text)
        if column.name == "dates":
            self._put_dates(line, field, text)
        elif column.is_link:
            self._put_names(line, field, text)
        elif column.name == "digital_copies" and text and line.is_from_elsewhere and not _is_address(text):
            self.table.warn(_("This is no web address. It is kept as an internal note."), line.number, field.source)
            fill_cell(line.draft, Column("notes", field.source.heading, True), text, self.names)
        else:
            fill_cell(line.draft, column, text, self.names)

    def _put_names(self, line: PlannedRow, field: ColumnValues, text: str) -> None:
        column, draft, names = field.column, line.draft, self.names
        links = column.statements(draft.description) if line.unit else []
        known = [entry_text(column, link, names.headings, numbers=shown) for link in links for shown in (True, False)]
        warn = partial(self.table.warn, row=line.number, source=field.source)
        names.remarks.clear()
        cell = read_cell(column, text, self.choices.separator, warn, known)
        self.asks_separator |= cell.is_cut_by_guess
        if note := "; ".join(cell.unknown):
            warn(_("“%(text)s” is no name. It is kept as a note.") % {"text": note})
            fill_cell(draft, Column("notes", column.only or field.source.heading, column.internal), note, names)
        fill_cell(draft, column, "; ".join(name for name, _remark in cell.names), names)
        for name, remark in cell.names:
            if remark:
                self._put_remark(line, field, name, remark)
        for remark in dict.fromkeys(names.remarks):
            warn(remark)

    def _put_remark(self, line: PlannedRow, field: ColumnValues, name: str, remark: str) -> None:
        column, links = field.column, line.draft.description[field.column.name]
        records = self.names.records_in(column, name, links)
        line.draft.description[column.name] = [
            link | {"remark": remark} if link["record"] in records and column.shows(link) else link for link in links
        ]
        message = _("Brackets or a question mark around a name become the remark “%(remark)s”.")
        self.table.inform(message % {"remark": remark}, line.number, field.source)

    def _put_dates(self, line: PlannedRow, field: ColumnValues, text: str) -> None:
        column, draft = field.column, line.draft
        known = [statement.get("text", "") for statement in column.statements(draft.description)]
        entries, unread, normals = [], [], field.normals_in(line.index)
        for entry in entries_of(column, text, known):
            if entry in normals and entry not in known:  # the list's normal form spares reading the text
                unread.append({"text": entry} | column.blank_statement())
                continue
            if entry not in known:
                entry = self._unambiguous(entry)
                if check_date(entry, partial(self.table.warn, row=line.number, source=field.source)) is None:
                    unread.append({"text": entry} | column.blank_statement())
                    continue
            entries.append(entry)
        fill_cell(draft, column, "; ".join(entries), self.names)
        if unread:
            draft.description["dates"] = [*draft.description.get("dates", ()), *unread]
        if normals:
            draft.description["dates"] = [
                date | {"normal": normals[date["text"]]} if date.get("text") in normals and column.shows(date) else date
                for date in draft.description["dates"]
            ]

    def _unambiguous(self, entry: str) -> str:
        entry = as_year(entry)
        if not SLASHED.search(entry):
            return entry
        self.asks_date_order = True
        if (dotted := with_dotted_dates(entry, self.date_order)) is None:
            message = _("In “%(text)s” the day or the month may come first. Write it with dots, or say which.")
            raise ChoiceNeeded(message % {"text": entry[:80]}, "--dates dmy", "--dates mdy")
        return dotted


def _is_address(text: str) -> bool:
    return text.lower().startswith(("http", "ftp"))


def _ignore(_message: str) -> None:
    """For a first reading, whose warnings come again with their row."""
