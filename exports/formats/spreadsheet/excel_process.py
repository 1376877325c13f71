"""Reads a workbook from standard input and writes its sheets as JSON.

It runs as a process of its own: on a damaged file the library can abort, or ask for more memory than there is.
"""

import contextlib
import datetime
import io
import sys
from typing import Any

import orjson
from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

LOCKED, TOO_LARGE = 3, 4
_MEMORY = 4 * 1024**3


def _value(cell: Any) -> Any:
    """A date is a list of three numbers, and a time of day a list of one text."""
    if isinstance(cell, datetime.date):
        return [cell.year, cell.month, cell.day]
    if isinstance(cell, datetime.timedelta):
        minutes, seconds = divmod(round(cell.total_seconds()), 60)
        return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"
    return [cell.isoformat("seconds").removesuffix(":00")]


def main(most_cells: int) -> int:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
    try:
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    except PasswordError:
        return LOCKED
    for about in workbook.sheets_metadata:
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            if (most_cells := most_cells - (last_row + 1) * (last_column + 1)) < 0:
                return TOO_LARGE
            rows = sheet.to_python(skip_empty_area=False)
            found = [about.name, about.visible != SheetVisibleEnum.Visible, rows, sheet.merged_cell_ranges or []]
            options = orjson.OPT_PASSTHROUGH_DATETIME | orjson.OPT_APPEND_NEWLINE
            sys.stdout.buffer.write(orjson.dumps(found, _value, options))
    return 0


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1])))
