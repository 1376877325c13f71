"""Reads XLSX and XLS: the values through Calamine, and of an XLSX the number formats too, since 1.10 is not 1.1."""

import datetime
import subprocess
import sys
from collections.abc import Iterator
from itertools import chain
from typing import Any
from zipfile import ZipFile

import orjson
from django.utils.translation import gettext as _
from xlsxwriter.utility import xl_rowcol_to_cell

from core.errors import Refused
from exports.formats.spreadsheet import excel_process
from exports.formats.spreadsheet.days import Date, as_calc_shows
from exports.formats.spreadsheet.sheet import MOST_CELLS, MOST_COLUMNS, Number, Sheet, as_text, damaged, too_large
from exports.formats.spreadsheet.xlsx import PADDED, SpecialCell, Xlsx, date_parts

_PATIENCE = 300
_CALC_AS_AUTHOR = b"Calc".ljust(100)


def read_excel(content: bytes, archive: ZipFile | None) -> list[Sheet]:
    command = [sys.executable, "-P", excel_process.__file__, str(MOST_CELLS)]
    try:
        process = subprocess.run(command, input=content, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired as error:
        raise damaged() from error
    if process.returncode == excel_process.LOCKED:
        raise Refused(_("The file is protected by a password. Save it without one."))
    if process.returncode:
        is_large = process.returncode == excel_process.TOO_LARGE or b"Cell limit exceeded" in process.stderr
        raise too_large() if is_large and archive else damaged()
    xlsx = Xlsx(archive) if archive else None
    sheets = []
    for name, is_hidden, values, merged in map(orjson.loads, process.stdout.splitlines()):
        rows = [[as_text(value) if isinstance(value, str) else _cell(value) for value in row] for row in values]
        has_early_dates = any(map(_is_early, chain.from_iterable(values)))
        if xlsx:
            _apply_formats(rows, values, xlsx.special_cells(name, with_dates=has_early_dates))
        elif has_early_dates:
            _mend_old_format(rows, values, name, is_from_calc=_CALC_AS_AUTHOR in content)
        sheets.append(sheet := Sheet(name, is_hidden=is_hidden))
        wide = _fill_merged(rows, merged)
        for index, cells in enumerate(rows):
            sheet.add(index + 1, cells, is_merged=index in wide)
    return sheets


def _cell(value: Any, code: str = "") -> str:
    if isinstance(value, list):
        return Date(*value).cell(date_parts(code)) if len(value) == 3 else str(value[0])
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if value is None:
        return ""
    if padded := PADDED.fullmatch(code):
        decimals = len(padded[4] or "")
        text = f"{value:0{len(padded[3]) + decimals + bool(decimals)}.{decimals}f}"
        if float(text) == value:
            return f"{code[: padded.start(3)]}{text}".replace('"', "").replace("\\", "")
    return Number(int(value) if value == int(value) and abs(value) < 1e17 else f"{value:.15g}")


def _fill_merged(rows: list[list[str]], merged: list[list[list[int]]]) -> set[int]:
    """A cell merged downwards counts for each of its rows. Gives the rows with a cell merged across."""
    wide, budget = set(), MOST_CELLS
    for (top, left), (bottom, right) in merged:
        if top < len(rows) and left < len(rows[top]) and rows[top][left]:
            if right > left:
                wide.add(top)
            if (budget := budget - min(bottom, len(rows)) + top) < 0:
                raise too_large()
            for row in rows[top + 1 : bottom + 1]:
                row[left] = row[left] or rows[top][left]
    return wide


def _is_early(value: Any) -> bool:
    """Calamine gives a time of day for any date before 1900."""
    return isinstance(value, list) and (len(value) == 1 or value < [1900, 3, 1])


def _apply_formats(rows: list[list[str]], values: list[list[Any]], cells: Iterator[SpecialCell]) -> None:
    for row, column, code, fallback, early_date in cells:
        if fallback and column < MOST_COLUMNS:
            rows += ([] for _missing in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = rows[row][column] or fallback
        elif row < len(values) and column < len(values[row]) and not isinstance(values[row][column], str):
            rows[row][column] = early_date.cell(date_parts(code)) if early_date else _cell(values[row][column], code)


def _mend_old_format(rows: list[list[str]], values: list[list[Any]], sheet: str, *, is_from_calc: bool) -> None:
    """Of an XLS file the counts of days cannot be read, so a date before 1900 is refused rather than lost."""
    for row, cells in enumerate(values):
        for column, value in enumerate(cells):
            if value == ["00:00"]:
                message = _(
                    "Sheet “%(name)s”, cell %(cell)s holds a date before 1900 or the time 00:00, which cannot be told "
                    "apart in an XLS file. Save it as XLSX or ODS."
                )
                raise Refused(message % {"name": sheet, "cell": xl_rowcol_to_cell(row, column)})
            if is_from_calc and isinstance(value, list) and len(value) == 3 and value < [1900, 2, 28]:
                rows[row][column] = as_calc_shows(datetime.date(*value) - datetime.timedelta(1)).cell()
