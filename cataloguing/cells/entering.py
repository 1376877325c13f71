"""What was typed or pasted in the table view, on its way into units."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from authority.description.headings import Heading, headings_of
from cataloguing.cells.asking import Answers, AskedNames, Question
from cataloguing.cells.columns import Column
from cataloguing.cells.copies import CopiedCell, statements_for, with_copy
from cataloguing.cells.typed import complete, fill_cell
from cataloguing.cells.unshown import lost_parts
from cataloguing.description.cleaning import enclosure_problem
from cataloguing.models import UnitDraft
from core.accounts.rights import By
from core.elements.cleaning import amended
from core.elements.declaration import Statement
from core.errors import Invalid, Problem, Refused
from core.history.recording import Log
from core.models import Institution


class Entered(NamedTuple):
    text: str
    copy: CopiedCell | None = None
    """What was pasted or filled down. A text other than the copy's is an edit of that."""


class Loss(NamedTuple):
    pk: int
    column: Column
    parts: list[str]


@dataclass
class SideEffects:
    """What the cells' new texts do not tell."""

    new_records: list[Heading] = field(default_factory=list)
    losses: list[Loss] = field(default_factory=list)


class InvalidCells(Invalid):
    """Each problem has the column's key as its `element` and the unit's key as its `index`.

    Where a name has left one of the `questions`, the problem's `part` is `record`.
    """

    def __init__(self, problems: Sequence[Problem], questions: Sequence[Question] = ()) -> None:
        super().__init__(problems)
        self.questions = list(questions)


def enter_cells(
    log: Log,
    rows: Sequence[tuple[UnitDraft, Mapping[Column, Entered]]],
    institution: Institution,
    collections: set[int],
    answers: Answers,
) -> SideEffects:
    """Put the cells into the drafts and make the records for new names; the caller saves the drafts."""
    drafts, entry = [draft for draft, _cells in rows], _Entry(log.by, AskedNames(log.by, collections, answers))
    texts = ((column, entered.text) for _draft, cells in rows for column, entered in cells.items())
    entry.names.prepare((draft.description for draft in drafts), texts)
    for draft, cells in rows:
        for column, entered in cells.items():
            entry.enter(draft, column, entered)
    if entry.problems:
        raise InvalidCells(entry.problems, list(entry.names.questions.values()))
    complete(log, drafts, entry.names, institution)
    return SideEffects(entry.names.made_for_new_names(), entry.losses)


class _Entry:
    def __init__(self, by: By, names: AskedNames) -> None:
        self.by, self.names = by, names
        self.problems: list[Problem] = []
        self.losses: list[Loss] = []
        self._copies: dict[str, list[Statement] | None] = {}

    def enter(self, draft: UnitDraft, column: Column, entered: Entered) -> None:
        enclosed = draft.description.get("enclosures", [])
        self.names.unclear.clear()
        try:
            is_carried = entered.copy is not None and self._carry(draft, column, entered.copy)
            if not (is_carried and entered.copy and entered.text == entered.copy.text):
                self._type(draft, column, entered.text)
            for reference in draft.description.get("enclosures", ()):
                if reference not in enclosed and (problem := enclosure_problem(draft, reference["unit"], self.by)):
                    raise Refused(problem)
        except Refused as refusal:
            self.problems.append(Problem(str(refusal), column.key, draft.pk))
        else:
            if self.names.unclear:
                message = _("Choose what “%(name)s” means.") % {"name": self.names.unclear[0]}
                self.problems.append(Problem(message, column.key, draft.pk, "record"))

    def _carry(self, draft: UnitDraft, column: Column, copy: CopiedCell) -> bool:
        """False if there is only the text to take."""
        if (key := repr((column, copy))) not in self._copies:  # filling down brings the same copy many times
            self._copies[key] = statements_for(column, copy, self.by)
        if (copied := self._copies[key]) is None:
            return False
        if column.is_link:
            self.names.headings |= headings_of({link["record"] for link in copied} - self.names.headings.keys())
        statements = with_copy(column, draft.description.get(column.name, []), copied)
        draft.description = amended(draft.description, {column.name: statements})
        return True

    def _type(self, draft: UnitDraft, column: Column, text: str) -> None:
        before = draft.description.get(column.name, [])
        fill_cell(draft, column, text, self.names)
        if column.is_element and (parts := lost_parts(column, before, draft.description.get(column.name, []))):
            self.losses.append(Loss(draft.pk, column, parts))
