"""Writes rows as a file in which text stays text: none becomes a formula, a number or a date."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from decimal import Decimal
from itertools import chain
from typing import IO, TypeAlias

import xlsxwriter

GUARDED = re.compile(r"'+[=+\-@]")
"""An apostrophe keeps a spreadsheet program from running a cell as a formula. Reading takes one off again."""
CUT_SHORT = " [[…]]"
"""Ends a text that was too long for its cell."""
CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ods": "application/vnd.oasis.opendocument.spreadsheet",
    "csv": "text/csv; charset=utf-8",
    "tsv": "text/tab-separated-values; charset=utf-8",
}
_LONGEST_EXCEL_CELL = 32_767

Cell: TypeAlias = str | int | Decimal
"""Only what Konvolut has counted or measured is a number."""
Rows = Iterable[Sequence[Cell]]


def write_delimited(file: IO[bytes], header: Sequence[str], rows: Rows, *, separator: str, mark: bool = True) -> None:
    """`mark` starts the file with the byte order mark that Excel needs."""
    text = io.TextIOWrapper(file, "utf-8-sig" if mark else "utf-8", newline="")
    writer = csv.writer(text, delimiter=separator, quoting=csv.QUOTE_ALL)
    for row in chain([header], rows):
        writer.writerow([_delimited(cell, separator) for cell in row])
    text.detach()


def _delimited(cell: Cell, separator: str) -> str:
    if isinstance(cell, str):
        return f"'{cell}" if GUARDED.match(f"'{cell.lstrip()}") else cell
    # An Excel that parts cells by semicolons reads 1.12 as a day.
    return str(cell).replace(".", "," if separator == ";" else ".")


def new_workbook(file: IO[bytes], *, row_by_row: bool = False) -> xlsxwriter.Workbook:
    """`row_by_row` keeps no row in memory once the next is written."""
    return xlsxwriter.Workbook(file, {"use_zip64": True, "constant_memory": row_by_row})


def add_worksheet(
    workbook: xlsxwriter.Workbook, name: str | None, header: Sequence[str], rows: Rows
) -> xlsxwriter.worksheet.Worksheet:
    """Whole columns are formatted as text, so that what is typed into them later stays as typed too."""
    sheet = workbook.add_worksheet(name)
    text = workbook.add_format({"num_format": "@", "valign": "top", "text_wrap": True})
    bold = workbook.add_format({"num_format": "@", "bold": True, "bg_color": "#F5F4F0", "bottom": 1})
    figure = workbook.add_format({"valign": "top"})
    widths = [len(cell) for cell in header]
    for number, row in enumerate(chain([header], rows)):
        for column, cell in enumerate(row):
            if not isinstance(cell, str):
                sheet.write_number(number, column, cell, figure)
                continue
            if not cell:
                continue
            widths[column] = max(widths[column], len(cell))
            if len(cell := escaped(cell)) > _LONGEST_EXCEL_CELL:
                cell = cell[: _LONGEST_EXCEL_CELL - len(CUT_SHORT)] + CUT_SHORT
            if cell.startswith("<r>") and cell.endswith("</r>"):  # the library would take it for its own markup
                sheet.write_rich_string(number, column, cell[0], cell[1], cell[2:], text)
            else:
                sheet.write_string(number, column, cell, text if number else bold)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(max(width + 2, 14), 60), text)
    sheet.freeze_panes(1, 0)
    return sheet


def escaped(cell: str) -> str:
    return f"'{cell}" if GUARDED.match(cell) else cell
