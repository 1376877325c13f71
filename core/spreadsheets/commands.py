"""For commands that write a table: CSV on standard output, or the format that the file's extension names."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from core.management import base
from core.spreadsheets.lists import Columns, T, cells_of
from core.spreadsheets.sheets import write_sheet
from core.spreadsheets.writing import CONTENT_TYPES


class Sheet(NamedTuple):
    kind: str
    has_mark: bool
    """A file starts with the byte order mark that Excel needs. A pipe does not."""


def sheet_named(output: str | None) -> Sheet:
    suffix = Path(output or "").suffix.lower().removeprefix(".")
    if suffix not in (*CONTENT_TYPES, "", "txt"):
        raise base.Usage(_("The name of the file must end in .xlsx, .ods, .csv or .tsv."))
    return Sheet(suffix if suffix in CONTENT_TYPES else "csv", bool(suffix))


class ListCommand(base.Command):
    help: Any = ""

    def write_list(self, output: str | None, columns: Columns[T], items: Iterable[T]) -> None:
        """Unlike a download, it has no limit on rows."""
        sheet, header = sheet_named(output), [str(label) for label, _value_of in columns]
        with self.output(output) as file:
            write_sheet(file, sheet.kind, header, (cells_of(columns, item) for item in items), mark=sheet.has_mark)
