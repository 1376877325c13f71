from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.models import Institution
from core.operations.institutions import get_institution
from core.spreadsheets.commands import ListCommand
from exports.figures.report import report_of
from exports.figures.years import year_named


class Command(ListCommand):
    help = gettext_lazy("Write a year's figures beside those of the year before, as a table.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--year", metavar="Y", type=int, help=_("the year; by default the running one"))
        parser.add_argument("--isil", help=_("the institution; by default all together"))
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        year = year_named("" if options["year"] is None else str(options["year"]))
        institutions = [get_institution(options["isil"])] if options["isil"] else list(Institution.objects.all())
        report = report_of(year, institutions, by=SYSTEM)
        self.write_list(options["output"], report.columns(), report.rows())
