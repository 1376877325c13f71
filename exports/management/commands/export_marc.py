from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exports.deliveries.commands import ExportCommand


class Command(ExportCommand):
    help = gettext_lazy("Write a collection and its parts as MARC 21.")

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_unit_argument(parser)
        parser.add_argument(
            "--flavour", choices=["plain", "ddb"], default="plain", help=_("ddb: the DDB's record of a digitised whole")
        )
        parser.add_argument(
            "--format", choices=["xml", "iso2709"], help=_("without it: iso2709 for a file named .mrc, otherwise xml")
        )
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        is_named_binary = str(options["output"]).lower().endswith((".mrc", ".marc", ".iso"))
        is_binary = options["format"] == "iso2709" or (is_named_binary and not options["format"])
        name = "marc-ddb" if options["flavour"] == "ddb" else "marc"
        self.write_unit(f"{name}-iso2709" if is_binary else name, options)
