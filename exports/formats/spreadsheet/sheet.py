"""The sheets, rows and cells that the readers return."""

from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.translation import gettext as _

from core.errors import Refused
from core.spreadsheets.writing import GUARDED
from core.text.encodings import Encoding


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


class SheetRemark(NamedTuple):
    """Something that the reader filled in, joined or passed over."""

    message: str
    row: int = 0
    column: int | None = None
    """Counted from 0."""


@dataclass
class Sheet:
    name: str
    rows: list[SheetRow] = field(default_factory=list)
    """Without the empty ones."""
    is_hidden: bool = False
    encoding: Encoding | None = None
    """Only a CSV file has one."""
    remarks: list[SheetRemark] = field(default_factory=list)

    @property
    def is_delimited(self) -> bool:
        return self.encoding is not None


def damaged() -> Refused:
    return Refused(_("The file is damaged, or it is no table. Save it again as XLSX, XLS, ODS or CSV."))


def as_text(cell: str) -> str:
    text = cell.strip()
    return text[1:] if text[:1] == "'" and GUARDED.match(text) else text
