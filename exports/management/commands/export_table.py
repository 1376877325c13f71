from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.search.by_identifier import find_unit
from core.management import base
from core.spreadsheets.commands import sheet_named
from exports.imports.tables.exporting import export_table


class Command(base.Command):
    help = gettext_lazy(
        "Writes a unit and all below it, internal parts included, as a table that can be imported again."
    )

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID")
        parser.add_argument("--separator", choices=[",", ";"], default=",", help=_("for CSV; default: a comma"))
        self.add_output_argument(parser)

    def handle(self, id: str, separator: str, output: str | None, **_options: object) -> None:
        sheet, unit = sheet_named(output), find_unit(id)
        with self.output(output) as file:
            export_table(unit, file, sheet.kind, separator=separator, mark=sheet.has_mark)
