from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exports.deliveries.commands import ExportCommand


class Command(ExportCommand):
    help = gettext_lazy("Write a collection as validated EAD.")

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_unit_argument(parser)
        parser.add_argument(
            "--profile",
            choices=("kalliope", "ddb", "full"),
            default="kalliope",
            help=_("kalliope and ddb hold nothing internal; full holds everything"),
        )
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.write_unit(options["profile"], options)
