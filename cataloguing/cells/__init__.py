"""Units as rows of a table: for the editable table view, and for spreadsheets on their way in and out."""

from cataloguing.cells.columns import AUDIENCE, LEVEL, Column, all_columns, column_named, columns_showing
from cataloguing.cells.names import CellNames
from cataloguing.cells.text import cell_text
from cataloguing.cells.typed import fill_cell

__all__ = [
    "AUDIENCE",
    "LEVEL",
    "CellNames",
    "Column",
    "all_columns",
    "cell_text",
    "column_named",
    "columns_showing",
    "fill_cell",
]
