from pathlib import Path

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.search.by_identifier import find_unit
from core.management import base
from core.spreadsheets.writing import CONTENT_TYPES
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
        suffix = Path(output or "").suffix.lower().removeprefix(".")
        if suffix not in (*CONTENT_TYPES, "", "txt"):
            raise base.Usage(_("The name of the file must end in .xlsx, .ods, .csv or .tsv."))
        unit, kind = find_unit(id), suffix if suffix in CONTENT_TYPES else "csv"
        with self.output(output) as file:
            export_table(unit, file, kind, separator=separator, mark=bool(suffix))
