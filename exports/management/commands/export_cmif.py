from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext_lazy

from exports.deliveries.commands import ExportCommand


class Command(ExportCommand):
    help = gettext_lazy("Write the letters of a collection as CMIF, for correspSearch.")

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_unit_argument(parser)
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.write_unit("cmif", options)
