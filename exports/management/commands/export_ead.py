from typing import Any

from django.conf import settings
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.selection import find_unit
from core import commands
from exports.ead.export import export_finding_aid
from exports.ead.mapping import Profile


class Command(commands.Command):
    help = gettext_lazy("Write a collection as validated EAD.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID", help=_("the collection's identifier or shelfmark"))
        parser.add_argument(
            "--profile",
            choices=("kalliope", "ddb", "full"),
            default="kalliope",
            help=_("kalliope and ddb hold nothing internal; full holds everything"),
        )
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        unit = find_unit(options["id"])
        with self.output(options["output"]) as file:
            if options["profile"] == "ddb":
                from exports.deliveries.making import export  # it brings every other format along

                file.write(export("ddb", unit))
            else:
                export_finding_aid(unit, Profile(options["profile"]), file, settings.KONVOLUT_URL or "")
