from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from authority.headings import headings_of
from cataloguing.cells import Column, cell_text, type_cells
from cataloguing.models import Unit
from cataloguing.selection import subject_of
from cataloguing.store.rows import linked_records
from cataloguing.store.units import save_units
from core.bulk import among
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log, changing
from core.rights import By, Right, require


class CellEdit(NamedTuple):
    pk: int
    column: Column
    seen: str
    """The cell's text when the table was loaded."""
    text: str


def edit_cells(edits: Sequence[CellEdit], *, by: By) -> None:
    """All or none. Raises `Invalid`, whose problems name the column as `element` and the unit's key as `index`."""
    with changing(by, gettext_noop("Edited in the table"), Right.DESCRIBE) as log:
        units = {unit.pk: unit for unit in Unit.objects.readable_by(by).filter(pk__in=among([e.pk for e in edits]))}
        if problems := _overtaken(edits, units):
            raise Invalid(problems)
        institutions = {unit.institution_id for unit in units.values()}
        for institution_id in institutions:
            require(by, Right.DESCRIBE, institution_id)
        if log.is_empty and len(institutions) == 1:
            log.change_set.subject = subject_of(list(units.values()))[:200]
            log.change_set.institution_id = min(institutions)
        for institution_id in sorted(institutions):
            _type(log, [edit for edit in edits if units[edit.pk].institution_id == institution_id], units)


def _overtaken(edits: Sequence[CellEdit], units: dict[int, Unit]) -> list[Problem]:
    if any(edit.pk not in units for edit in edits):
        raise Refused(_("A unit in this table has been deleted in the meantime. Copy your text and reload the page."))
    names, problems = headings_of(linked_records(unit.description for unit in units.values())), []
    for pk, column, seen, text in edits:
        if (current := cell_text(column, units[pk], names)) not in (seen, text):
            message = _("Someone else has changed this cell to “%(text)s”. Save again to replace that.")
            problems.append(Problem(message % {"text": current[:500]}, column.key, pk))
    return problems


def _type(log: Log, edits: Sequence[CellEdit], units: dict[int, Unit]) -> None:
    typed: dict[int, dict[Column, str]] = {}
    for edit in edits:
        typed.setdefault(edit.pk, {})[edit.column] = edit.text
    drafts = [units[pk].draft() for pk in typed]
    try:
        type_cells(log, [(draft, typed[draft.pk]) for draft in drafts], units[drafts[0].pk].institution)
    except Invalid as invalid:
        raise Invalid([Problem(p.message, p.element, drafts[p.index].pk) for p in invalid.problems]) from invalid
    save_units(log, drafts, units)
