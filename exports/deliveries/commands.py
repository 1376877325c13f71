"""What the commands that write a target's file have in common."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.commands import Command
from core.rights import SYSTEM
from exports.deliveries.keeping import keep
from exports.deliveries.making import require_ready, write_valid
from exports.deliveries.targets import TARGETS
from exports.outgoing.source import Source


class ExportCommand(Command):
    """Errors refuse the file; advice goes to standard error."""

    help: Any = ""

    def add_unit_argument(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID", help=_("a unit's identifier, or a collection's shelfmark"))

    def add_output_argument(self, parser: CommandParser, *, required: bool = False) -> None:
        super().add_output_argument(parser, required=required)
        parser.add_argument("--keep", action="store_true", help=_("also keep the file in the list of deliveries"))

    def write(self, name: str, source: Source, options: dict[str, Any]) -> None:
        target = TARGETS[name]
        advice = require_ready(target, source)
        content = write_valid(target, source)
        with self.output(options["output"]) as file:
            file.write(content)
        if options["keep"]:
            keep(target, source, content, by=SYSTEM)
        for group in advice:
            self.warn("\n".join(group.lines(3)))
