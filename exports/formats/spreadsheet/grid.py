"""Makes a sheet of the rows that a reader finds: keeps the limits, resolves merged cells, and remarks on what it did.

Only rows with content of their own are ever held, so neither a stray cell nor a huge merged range costs anything.
"""

from collections import Counter
from itertools import pairwise
from typing import NamedTuple

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from core.text.folding import clean_line
from exports.formats.spreadsheet import limits
from exports.formats.spreadsheet.limits import MOST_COLUMNS, Allowance
from exports.formats.spreadsheet.sheet import Sheet, SheetRemark, SheetRow

ERROR = gettext_noop("The cell shows an error, and is read as the text “%(text)s”.")
NO_RESULT = gettext_noop("The file holds no result for this formula, so the cell is read as the text “%(text)s”.")
COMMENT = gettext_noop("The comment on this cell is left out: “%(text)s”")
TIME_OF_DAY = gettext_noop("The time of day is left out of the date %(text)s.")
STRUCK = gettext_noop("“%(text)s” is struck through, wholly or in part, and is read like any other text.")
_LINK = gettext_noop("The address behind this cell's link is left out: %(text)s")
_HIDDEN_ROW = gettext_noop("The row is hidden or filtered out in the file, and is read like the others.")
_HIDDEN_COLUMN = gettext_noop("The column is hidden in the file, and is read like the others.")
_JOINED = gettext_noop("Rows %(first)s to %(last)s are merged, and are read as one row.")
_FILLED = gettext_noop("“%(text)s” is merged over rows %(first)s to %(last)s, and counts for each of them.")
_COVERED = gettext_noop("“%(text)s” lies hidden under a merged cell, and is left out.")
_FAR_DOWN = gettext_noop("The row follows %(count)s empty rows. Check that it belongs to the table.")

_MOST_OF_A_KIND = 1000
_WIDEST_GAP = 1000


class Merge(NamedTuple):
    """Rows count from 1 and columns from 0. Both ends belong to it."""

    top: int
    left: int
    bottom: int
    right: int


class Grid:
    def __init__(self, sheet: Sheet, allowance: Allowance) -> None:
        self.sheet, self.allowance = sheet, allowance
        self._rows: dict[int, list[str]] = {}
        self._merges: dict[int, list[Merge]] = {}
        """By their first row."""
        self._hidden_columns: set[int] = set()
        self._told: Counter[str] = Counter()
        self._untold: dict[str, SheetRemark] = {}

    def put(self, cells: list[str], row: int, column: int, text: str) -> None:
        """Writes a text into the `cells` of a row that is still to be added."""
        if column >= MOST_COLUMNS:
            raise limits.too_far_right(self.sheet.name, row, column)
        if column == len(cells):
            cells.append(text)
        else:
            _put(cells, column, text)

    def add(self, number: int, cells: list[str], *, times: int = 1, is_hidden: bool = False) -> None:
        if times < 1 or not any(cells):
            return
        if len(cells) > MOST_COLUMNS:
            for column in range(MOST_COLUMNS, len(cells)):
                if cells[column]:
                    raise limits.too_far_right(self.sheet.name, number, column)
            cells = cells[:MOST_COLUMNS]
        if len(self._rows) + times > limits.MOST_ROWS:
            raise limits.too_many_rows(self.sheet.name, number + limits.MOST_ROWS - len(self._rows))
        self.allowance.spend(self.sheet.name, number, cells=times * len(cells), text=times * sum(map(len, cells)))
        for row in range(number, number + times):
            if row in self._rows:  # some programs write a row in several pieces
                for column, cell in enumerate(cells):
                    if cell:
                        _put(self._rows[row], column, cell)
            else:
                self._rows[row] = cells.copy()
            if is_hidden:
                self.remark(_HIDDEN_ROW, row)

    def merge(self, merge: Merge) -> None:
        """Call it once the first row is added. A range without a text says nothing."""
        cells = self._rows.get(merge.top, [])
        if merge.left < len(cells) and cells[merge.left] and merge.bottom >= merge.top and merge.right >= merge.left:
            self._merges.setdefault(merge.top, []).append(merge)

    def link(self, row: int, column: int, address: str) -> None:
        """Call it once the row is added. Programs make a link of every address that is typed."""
        cells = self._rows.get(row, [])
        if address.removeprefix("mailto:").rstrip("/") not in (cells[column] if column < len(cells) else ""):
            self.remark(_LINK, row, column, address)

    def hide_columns(self, first: int, last: int) -> None:
        self._hidden_columns.update(range(max(first, 0), min(last + 1, MOST_COLUMNS)))

    def remark(self, kind: str, row: int, column: int | None = None, text: str = "", **values: int) -> None:
        self._told[kind] += 1
        if self._told[kind] <= _MOST_OF_A_KIND + 1:
            remark = SheetRemark(_(kind) % {"text": clean_line(text[:120]), **values}, row, column)
            if self._told[kind] <= _MOST_OF_A_KIND:
                self.sheet.remarks.append(remark)
            else:
                self._untold[kind] = remark

    def finished(self) -> Sheet:
        sheet, merged = self.sheet, _MergedCells(self)
        for number in sorted(self._rows):
            cells, starting = self._rows[number], self._merges.get(number)
            if starting or merged.open:
                if row := merged.resolved(number, cells, starting or []):
                    sheet.rows.append(row)
            else:
                sheet.rows.append(SheetRow(number, cells))
        merged.close()
        self._remark_on_layout()
        for kind, first in self._untold.items():
            more = _("Remarks like this one that are not listed: %(count)s.")
            count = self._told[kind] - _MOST_OF_A_KIND - 1
            sheet.remarks.append(
                first._replace(message=f"{first.message} {more % {'count': count}}") if count else first
            )
        sheet.remarks.sort(key=lambda remark: remark.row)
        return sheet

    def _remark_on_layout(self) -> None:
        rows = self.sheet.rows
        if self._hidden_columns:
            filled = {column for row in rows for column, cell in enumerate(row.cells) if cell}
            for column in sorted(self._hidden_columns & filled):
                self.remark(_HIDDEN_COLUMN, 0, column)
        for above, row in pairwise(rows):
            if (gap := row.number - above.number - 1) > _WIDEST_GAP:
                self.remark(_FAR_DOWN, row.number, count=gap)


class _MergedCells:
    """Goes down a sheet. A merged cell fills the rows that say something beside it; the others are only its height."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.open: dict[int, tuple[Merge, str]] = {}
        """The ranges that reach the current row, with their texts, by their first column."""
        self._filling: set[Merge] = set()
        self._last_row = self._last_bottom = 0

    def resolved(self, number: int, cells: list[str], starting: list[Merge]) -> SheetRow | None:
        self.open = {left: found for left, found in self.open.items() if found[0].bottom >= number}
        for merge in starting:
            self.open.setdefault(merge.left, (merge, cells[merge.left]))
        self._empty_covered(number, cells)
        if not any(cells):
            return None
        self._tell_joined(min(self._last_bottom, number - 1))
        self._last_row, self._last_bottom = (
            number,
            max((merge.bottom for merge, _text in self.open.values()), default=0),
        )
        self._fill(number, cells)
        while not cells[-1]:
            cells.pop()
        is_wide = any(merge.right > merge.left for merge in starting)
        return SheetRow(number, cells, is_wide and sum(map(bool, cells)) == 1)

    def close(self) -> None:
        self._tell_joined(self._last_bottom)

    def _empty_covered(self, number: int, cells: list[str]) -> None:
        """Some programs repeat the text in each cell of a range, and Calc can keep there what stood there before."""
        reached = 0
        for left, (merge, text) in sorted(self.open.items()):
            for column in range(max(left + (merge.top == number), reached), min(merge.right + 1, len(cells))):
                if cells[column] not in ("", text):
                    self.grid.remark(_COVERED, number, column, cells[column])
                cells[column] = ""
            reached = max(reached, merge.right + 1)

    def _fill(self, number: int, cells: list[str]) -> None:
        width, added = len(cells), 0
        for left, (merge, text) in self.open.items():
            if merge.top < number:
                _put(cells, left, text)
                added += len(text)
                if merge not in self._filling:
                    self._filling.add(merge)
                    self.grid.remark(_FILLED, number, left, text, first=merge.top, last=merge.bottom)
        self.grid.allowance.spend(self.grid.sheet.name, number, cells=len(cells) - width, text=added)

    def _tell_joined(self, last: int) -> None:
        if last > self._last_row:
            self.grid.remark(_JOINED, self._last_row, first=self._last_row, last=last)


def _put(cells: list[str], column: int, text: str) -> None:
    cells += [""] * (column + 1 - len(cells))
    cells[column] = text
