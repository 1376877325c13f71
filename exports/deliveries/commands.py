"""The base class of the commands that write a target's file."""

from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from cataloguing.search.by_identifier import find_unit
from core.accounts.rights import SYSTEM
from core.management import base
from exports.deliveries.archive import keep
from exports.deliveries.pipeline import make_into
from exports.deliveries.targets import TARGETS
from exports.formats.common.findings import grouped
from exports.formats.common.source import Source


class ExportCommand(base.Command):
    """Errors refuse the file; advice goes to standard error."""

    help: Any = ""

    def add_unit_argument(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID", help=_("a unit's identifier, or a collection's shelfmark"))

    def add_output_argument(self, parser: CommandParser, *, required: bool = False) -> None:
        super().add_output_argument(parser, required=required)
        parser.add_argument("--keep", action="store_true", help=_("also keep the file in the list of deliveries"))

    def write_unit(self, name: str, options: dict[str, Any]) -> None:
        self.write(name, Source.of(find_unit(options["id"])), options)

    def write(self, name: str, source: Source, options: dict[str, Any]) -> None:
        target = TARGETS[name]
        if options["keep"]:
            source.units(target.edition)  # the file and the list of what it holds are to agree
        with self.output(options["output"]) as file:
            advice = make_into(file, target, source)
            file.seek(0)
            content = file.read() if options["keep"] else b""
        if options["keep"]:
            keep(target, source, content, by=SYSTEM)
            advice += grouped(target.advise(source))
        for group in advice:
            self.warn("\n".join(group.lines(3)))
