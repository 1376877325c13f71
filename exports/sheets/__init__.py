"""Spreadsheet files as rows of text, whatever they are about."""

from exports.sheets.reading import file_content, read_sheets
from exports.sheets.sheet import Day, Number, Row, Sheet, column_letter
from exports.sheets.writing import CONTENT_TYPES, write_sheet

__all__ = [
    "CONTENT_TYPES",
    "Day",
    "Number",
    "Row",
    "Sheet",
    "column_letter",
    "file_content",
    "read_sheets",
    "write_sheet",
]
