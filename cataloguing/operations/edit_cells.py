"""Saves what was typed or pasted in the table view."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import Heading, headings_of
from cataloguing.cells.asking import Answers, AskedNames, Question
from cataloguing.cells.columns import Column
from cataloguing.cells.copies import CopiedCell, held_in, statements_for, with_copy
from cataloguing.cells.text import cell_text
from cataloguing.cells.typed import complete, fill_cell, lost_parts, unshown_parts
from cataloguing.description.cleaning import reference_problems
from cataloguing.description.links import linked_records
from cataloguing.models import Unit, UnitDraft
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.locations import at_present_places
from cataloguing.store.units import save_units
from cataloguing.tree.selection import subject_of
from core.accounts.rights import By, Right, require
from core.db.bulk import among
from core.elements.cleaning import amended
from core.elements.declaration import Statement
from core.elements.parts import date_warnings
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log, changing


class CellEdit(NamedTuple):
    pk: int
    column: Column
    seen: str
    """The cell's text when the table was loaded."""
    text: str
    copy: CopiedCell | None = None
    """What was pasted or filled down. A text other than the copy's is an edit of that."""
    seen_statements: Sequence[Statement] = ()
    """A copy replaces more than the text, so with one these must not have changed either."""


class Loss(NamedTuple):
    pk: int
    column: Column
    parts: list[str]


@dataclass
class SideEffects:
    """What the cells' new texts do not tell."""

    new_records: list[Heading] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)
    date_warnings: list[str] = field(default_factory=list)


class InvalidCells(Invalid):
    """Each problem has the column's key as its `element` and the unit's key as its `index`.

    Where a name has left one of the `questions`, the problem's `part` is `record`.
    """

    def __init__(self, problems: Sequence[Problem], questions: Sequence[Question] = ()) -> None:
        super().__init__(problems)
        self.questions = list(questions)


def edit_cells(edits: Sequence[CellEdit], *, by: By, answers: Answers | None = None) -> SideEffects:
    """All or none. Raises `InvalidCells`, whose questions can be given `answers` in the next attempt."""
    with changing(by, gettext_noop("Edited in the table"), Right.DESCRIBE) as log:
        readable = Unit.objects.readable_by(by).filter(pk__in=among([edit.pk for edit in edits]))
        units = {unit.pk: unit for unit in at_present_places(OwnVersion(by).of_all(readable))}
        if any(edit.pk not in units for edit in edits):
            message = _("A unit in this table has been deleted in the meantime. Copy your text and reload the page.")
            raise Refused(message)
        institutions = {unit.institution_id for unit in units.values()}
        for institution_id in institutions:
            require(by, Right.DESCRIBE, institution_id)
        if problems := _changed_by_others(edits, units):
            raise InvalidCells(problems)
        if log.is_empty and len(institutions) == 1:
            log.change_set.subject = subject_of(list(units.values()))[:200]
            log.change_set.institution_id = min(institutions)
        effects = SideEffects()
        for institution_id in sorted(institutions):
            own = [edit for edit in edits if units[edit.pk].institution_id == institution_id]
            names = AskedNames(by, {unit.collection_id for unit in units.values()}, answers or {})
            _CellEditor(by, names, effects).save(log, own, units)
    return effects


def _changed_by_others(edits: Sequence[CellEdit], units: dict[int, Unit]) -> list[Problem]:
    names, problems = headings_of(linked_records(unit.description for unit in units.values())), []
    for pk, column, seen, text, copy, seen_statements in edits:
        current, description = cell_text(column, units[pk], names), units[pk].description
        holds_other = copy and held_in(column, description) not in (list(seen_statements), copy.statements)
        if current not in (seen, text) or holds_other:
            parts = unshown_parts(column, column.statements(description)) if column.is_element else []
            message = _("Someone else has changed this cell to “%(text)s”. Save again to replace that.")
            problems.append(Problem(message % {"text": " · ".join([current[:500], *parts])}, column.key, pk))
    return problems


class _CellEditor:
    """Saves the edits of one institution's units, with the records for their new names."""

    def __init__(self, by: By, names: AskedNames, effects: SideEffects) -> None:
        self.by, self.names, self.effects = by, names, effects
        self.problems: list[Problem] = []
        self._copies: dict[str, list[Statement] | None] = {}

    def save(self, log: Log, edits: Sequence[CellEdit], units: dict[int, Unit]) -> None:
        rows: dict[int, dict[Column, CellEdit]] = defaultdict(dict)
        for edit in edits:
            rows[edit.pk][edit.column] = edit
        drafts = [units[pk].draft() for pk in rows]
        texts = ((edit.column, edit.text) for row in rows.values() for edit in row.values())
        self.names.prepare((draft.description for draft in drafts), texts)
        for draft in drafts:
            for edit in rows[draft.pk].values():
                self._apply(draft, edit)
        if self.problems:
            raise InvalidCells(self.problems, list(self.names.questions.values()))
        complete(log, drafts, self.names, units[drafts[0].pk].institution)
        save_units(log, drafts, units)
        self.effects.new_records += self.names.made_for_new_names()

    def _apply(self, draft: UnitDraft, edit: CellEdit) -> None:
        column, copy = edit.column, edit.copy
        self.names.unclear.clear()
        try:
            if copy is None or not self._paste(draft, column, copy) or edit.text != copy.text:
                self._type(draft, column, edit.text)
        except Refused as refusal:
            self.problems.append(Problem(str(refusal), column.key, draft.pk))
        else:
            if self.names.unclear:
                message = _("Choose what “%(name)s” means.") % {"name": self.names.unclear[0]}
                self.problems.append(Problem(message, column.key, draft.pk, "record"))

    def _paste(self, draft: UnitDraft, column: Column, copy: CopiedCell) -> bool:
        """False if there is only the text to take."""
        if (key := repr((column, copy))) not in self._copies:  # filling down brings the same copy many times
            self._copies[key] = statements_for(column, copy, self.by)
        if (copied := self._copies[key]) is None:
            return False
        if column.is_link:
            self.names.headings |= headings_of({link["record"] for link in copied} - self.names.headings.keys())
        statements = with_copy(column, draft.description.get(column.name, []), copied)
        if problems := reference_problems({column.name: statements}, draft, self.by):
            raise Refused(problems[0].message)
        draft.description = amended(draft.description, {column.name: statements})
        return True

    def _type(self, draft: UnitDraft, column: Column, text: str) -> None:
        before = draft.description.get(column.name, [])
        fill_cell(draft, column, text, self.names)
        if column.is_element and (parts := lost_parts(column, before, draft.description.get(column.name, []))):
            self.effects.losses.append(Loss(draft.pk, column, parts))
        if column.name == "dates":
            typed = (date for date in draft.description.get("dates", ()) if date not in before)
            self.effects.date_warnings += date_warnings(typed)
