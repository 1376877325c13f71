from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.selection import find_unit
from core import commands
from exports.addresses import public_address
from exports.ead.export import export_finding_aid
from exports.ead.mapping import Profile
from exports.outgoing.source import Source


class Command(commands.Command):
    help = gettext_lazy("Write a collection as validated EAD.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID", help=_("a unit's identifier, or a collection's shelfmark"))
        parser.add_argument(
            "--profile",
            choices=("kalliope", "ddb", "full"),
            default="kalliope",
            help=_("kalliope and ddb hold nothing internal; full holds everything"),
        )
        self.add_output_argument(parser)
        parser.add_argument("--keep", action="store_true", help=_("also keep the file in the list of deliveries"))

    def handle(self, *args: Any, **options: Any) -> None:
        unit = find_unit(options["id"])
        if options["profile"] == "ddb" or options["keep"]:
            from exports.deliveries.commands import ExportCommand  # loads every other format, so only when needed

            delivering = ExportCommand()
            delivering.stdout, delivering.stderr = self.stdout, self.stderr
            delivering.write(options["profile"], Source.of(unit), options)
            return
        # Unit by unit, so that a collection of any size needs little memory.
        with self.output(options["output"]) as file:
            export_finding_aid(unit, Profile(options["profile"]), file, public_address())
