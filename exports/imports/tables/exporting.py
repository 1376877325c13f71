"""Writes a branch as a table that can be edited and imported again, and the empty template."""

from collections.abc import Iterator
from typing import IO

from django.utils.translation import gettext as _

from cataloguing.cells.columns import AUDIENCE, LEVEL, Column, columns_showing
from cataloguing.cells.text import cell_text
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.visibility.reading import Edition, walk
from core.jobs import Progress, no_progress
from core.spreadsheets.sheets import write_sheet
from core.spreadsheets.writing import add_worksheet, new_workbook
from core.vocabularies.actor_roles import ADDRESSEE, WRITER
from exports.imports.tables.headers import Headers
from exports.imports.tables.matching import present_stamp
from exports.imports.tables.protection import needs_protection, protection_of
from exports.imports.tables.targets import ColumnUse

_USUAL = [
    *map(Column, ("shelfmark", "title", "dates", "extent", "contents")),
    Column("actors", WRITER),
    Column("actors", ADDRESSEE),
    Column("notes"),
]
_TEMPLATE_ROWS = 5000


def export_table(
    top: Unit,
    file: IO[bytes],
    kind: str,
    *,
    separator: str = ",",
    mark: bool = True,
    progress: Progress = no_progress,
) -> None:
    """For the archive's own use: internal units and statements are included, and marked."""
    stamp, headers = present_stamp(), Headers()
    descriptions = Unit.objects.branch(top).order_by("pk").values_list("description", flat=True).iterator(1000)
    shown = columns_showing(descriptions, _USUAL)
    columns = [LEVEL, *sorted(shown, key=lambda column: column not in _USUAL[:3]), AUDIENCE]
    protecting = [str(ColumnUse.PROTECTION.label)] if needs_protection(top) else []
    header = [_("Unit ID"), _("Parent ID"), *map(headers.header_for, columns), *protecting, _("Export state")]

    def rows() -> Iterator[list[str]]:
        total = Unit.objects.branch(top).count()
        for done, unit in enumerate(walk(top, Edition.FULL)):
            progress(done, total)
            parent = unit.parent.identifier if unit.parent and unit.pk != top.pk else ""
            cells = [cell_text(column, unit, unit.headings) for column in columns]
            cells += [protection_of(unit, is_top=unit.pk == top.pk)] if protecting else []
            yield [unit.identifier, parent, *cells, stamp]

    write_sheet(file, kind, header, rows(), separator=separator, mark=mark)


def write_template(file: IO[bytes]) -> None:
    further = map(Column, ("resource_types", "languages", "subjects", "location"))
    columns = [LEVEL, *_USUAL, Column("notes", internal=True), Column("places", "Entstehungsort"), *further, AUDIENCE]
    header = list(map(Headers().header_for, columns))
    with new_workbook(file) as workbook:
        sheet = add_worksheet(workbook, _("Units"), header, [])
        for column, labels in ((LEVEL, Level.labels[1:]), (AUDIENCE, Audience.labels)):
            at = columns.index(column)
            sheet.data_validation(1, at, _TEMPLATE_ROWS, at, {"validate": "list", "source": list(map(str, labels))})
        explanations = zip(header, map(_help, columns), strict=True)
        add_worksheet(workbook, _("Help"), [_("Column"), _("What belongs in it")], explanations)


def _help(column: Column) -> str:
    if column == LEVEL:
        return _("A row belongs to the nearest row above it that has a higher level.")
    if column == AUDIENCE:
        return _("Left empty, a unit is as public as the one that it belongs to.")
    if column.name == "actors":
        return _(
            "Several names with semicolons between. Dates and a GND number may follow: Kubin, Alfred (1877-1959) "
            "[GND 118567365]"
        )
    return str(column.element.help)
