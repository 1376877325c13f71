from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext_lazy

from exports.deliveries.commands import ExportCommand
from exports.formats.common.source import Source


class Command(ExportCommand):
    help = gettext_lazy("Write the GND numbers that have a page in the public catalogue as BEACON.")

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.write("beacon", Source(), options)
