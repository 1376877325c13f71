"""Reads and writes XLSX, XLS, ODS and CSV files as rows of text."""

from exports.formats.spreadsheet.reading import file_content, read_sheets
from exports.formats.spreadsheet.sheet import Day, Number, Sheet, SheetRow, column_letter
from exports.formats.spreadsheet.writing import CONTENT_TYPES, write_sheet

__all__ = [
    "CONTENT_TYPES",
    "Day",
    "Number",
    "Sheet",
    "SheetRow",
    "column_letter",
    "file_content",
    "read_sheets",
    "write_sheet",
]
