"""A list that is typed as a table keeps in what speaks of a closure, as any other list does."""

import re
from collections.abc import Iterable, Iterator

from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience
from cataloguing.visibility.closure_words import restricting_words_in
from exports.formats.documents.kinds import Kind, kind_of
from exports.imports.report import ReportLine
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.plan import TablePlan

_CLOSING_COLUMN = re.compile(r"!?(?:closure|access)\b")


def make_closed_rows_internal(plan: TablePlan, content: bytes) -> None:
    """A spreadsheet is left as it is: there, only the column for the audience says what is internal."""
    if kind_of(content) in (Kind.DOCX, Kind.ODT):
        plan.remarks += _made_internal(line for line in plan.lines if line is not plan.top)


def _made_internal(lines: Iterable[PlannedRow]) -> Iterator[ReportLine]:
    message = _("This row speaks of a closure, and is imported as internal.")
    for line in lines:
        is_news = not line.unit or (line.said is not None and not _speaks_of_closure(line.said))
        if is_news and _speaks_of_closure(line.cells):
            line.draft.audience = Audience.INTERNAL.value
            yield line.remark(message)


def _speaks_of_closure(cells: dict[str, str]) -> bool:
    """Under the head “Sperrfrist” or “Sperrvermerk”, a year is enough."""
    years = (text for key, text in cells.items() if _CLOSING_COLUMN.match(key))
    words = "; ".join(" ".join(text.split()) for text in cells.values())
    return any(map(str.isdigit, "".join(years))) or bool(restricting_words_in(words))
