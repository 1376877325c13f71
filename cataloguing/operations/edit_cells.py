from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.description.headings import headings_of
from cataloguing.cells.asking import Answers
from cataloguing.cells.columns import Column
from cataloguing.cells.copies import CopiedCell, held_in
from cataloguing.cells.entering import Entered, InvalidCells, SideEffects, enter_cells
from cataloguing.cells.text import cell_text
from cataloguing.cells.unshown import unshown_parts
from cataloguing.description.links import linked_records
from cataloguing.models import Unit
from cataloguing.store.units import save_units
from cataloguing.tree.selection import subject_of
from core.accounts.rights import By, Right, require
from core.db.bulk import among
from core.elements.declaration import Statement
from core.errors import Problem, Refused
from core.history.recording import Log, changing


class CellEdit(NamedTuple):
    pk: int
    column: Column
    seen: str
    """The cell's text when the table was loaded."""
    text: str
    copy: CopiedCell | None = None
    seen_statements: Sequence[Statement] = ()
    """A copy replaces more than the text, so with one these must not have changed either."""


def edit_cells(edits: Sequence[CellEdit], *, by: By, answers: Answers | None = None) -> SideEffects:
    """All or none. Raises `InvalidCells`, whose questions can be given `answers` in the next attempt."""
    with changing(by, gettext_noop("Edited in the table"), Right.DESCRIBE) as log:
        units = {unit.pk: unit for unit in Unit.objects.readable_by(by).filter(pk__in=among([e.pk for e in edits]))}
        if any(edit.pk not in units for edit in edits):
            message = _("A unit in this table has been deleted in the meantime. Copy your text and reload the page.")
            raise Refused(message)
        institutions = {unit.institution_id for unit in units.values()}
        for institution_id in institutions:
            require(by, Right.DESCRIBE, institution_id)
        if problems := _overtaken(edits, units):
            raise InvalidCells(problems)
        if log.is_empty and len(institutions) == 1:
            log.change_set.subject = subject_of(list(units.values()))[:200]
            log.change_set.institution_id = min(institutions)
        whole = SideEffects()
        for institution_id in sorted(institutions):
            own = [edit for edit in edits if units[edit.pk].institution_id == institution_id]
            outcome = _enter(log, own, units, answers or {})
            whole.new_records += outcome.new_records
            whole.losses += outcome.losses
    return whole


def _overtaken(edits: Sequence[CellEdit], units: dict[int, Unit]) -> list[Problem]:
    names, problems = headings_of(linked_records(unit.description for unit in units.values())), []
    for pk, column, seen, text, copy, seen_statements in edits:
        current, description = cell_text(column, units[pk], names), units[pk].description
        holds_other = copy and held_in(column, description) not in (list(seen_statements), copy.statements)
        if current not in (seen, text) or holds_other:
            parts = unshown_parts(column, column.statements(description)) if column.is_element else []
            message = _("Someone else has changed this cell to “%(text)s”. Save again to replace that.")
            problems.append(Problem(message % {"text": " · ".join([current[:500], *parts])}, column.key, pk))
    return problems


def _enter(log: Log, edits: Sequence[CellEdit], units: dict[int, Unit], answers: Answers) -> SideEffects:
    cells: dict[int, dict[Column, Entered]] = {}
    for edit in edits:
        cells.setdefault(edit.pk, {})[edit.column] = Entered(edit.text, edit.copy)
    drafts, collections = [units[pk].draft() for pk in cells], {unit.collection_id for unit in units.values()}
    rows = [(draft, cells[draft.pk]) for draft in drafts]
    outcome = enter_cells(log, rows, units[drafts[0].pk].institution, collections, answers)
    save_units(log, drafts, units)
    return outcome
