"""The sheets, rows and cells that the readers return, and the limits on their size."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.encodings import Encoding

LARGEST_FILE, LARGEST_UNPACKED = 500 * 1024**2, 2 * 1024**3
MOST_ROWS, MOST_COLUMNS, MOST_CELLS = 500_000, 1000, 50_000_000
GUARDED = re.compile(r"'+[=+\-@]")
"""An apostrophe keeps a spreadsheet program from running a cell as a formula. Reading takes one off again."""
CUT_SHORT = " [[…]]"
"""Ends a text that was too long for its cell."""


class Number(str):
    """A cell that the file holds as a number, so that zeros at either end may be lost."""

    __slots__ = ()


class Day(str):
    """A cell that the file holds as a date: `03.04.1921`, or `04.1921` or `3.4` if its format shows no more."""

    __slots__ = ()


class SheetRow(NamedTuple):
    number: int
    cells: list[str]
    is_banner: bool = False
    """Its only text is merged across several columns."""


@dataclass
class Sheet:
    name: str
    rows: list[SheetRow] = field(default_factory=list)
    """Without the empty ones."""
    is_hidden: bool = False
    encoding: Encoding | None = None
    """Only a CSV file has one."""
    _cells: int = 0

    @property
    def is_delimited(self) -> bool:
        return self.encoding is not None

    def add(self, number: int, cells: list[str], *, is_merged: bool = False) -> None:
        if not (filled := [index for index, cell in enumerate(cells) if cell]):
            return
        self._cells += filled[-1] + 1
        if len(self.rows) >= MOST_ROWS or filled[-1] >= MOST_COLUMNS or self._cells > MOST_CELLS:
            raise too_large()
        kept = cells[:MOST_COLUMNS] if self.is_delimited else cells[: filled[-1] + 1]
        self.rows.append(SheetRow(number, kept, is_merged and len(filled) == 1))


def too_large() -> Refused:
    message = _("A sheet may have at most %(rows)s rows, %(columns)s columns and %(cells)s cells. Split the table.")
    return Refused(message % {"rows": MOST_ROWS, "columns": MOST_COLUMNS, "cells": MOST_CELLS})


def damaged() -> Refused:
    return Refused(_("The file is damaged, or it is no table. Save it again as XLSX, XLS, ODS or CSV."))


def as_text(cell: str) -> str:
    text = cell.strip()
    return text[1:] if text[:1] == "'" and GUARDED.match(text) else text
