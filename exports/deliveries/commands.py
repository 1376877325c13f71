"""The base class of the commands that write a target's file."""

import shutil
import tempfile
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from authority.description.headings import find_record
from authority.models import Record
from cataloguing.search.by_identifier import find_unit
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.management import base
from core.text.folding import clean_line
from exports.deliveries.archive import keep, prepare
from exports.deliveries.pipeline import make_into
from exports.deliveries.targets import TARGETS
from exports.formats.common.source import Source
from exports.formats.common_authority.incoming import gnd_number_in


def named_record(typed: str) -> Record:
    name = clean_line(typed)
    if record := find_record(name) or find_record(gnd_number_in(name)):
        return record
    raise Refused(_("No authority record has the identifier or GND number %(name)s.") % {"name": name})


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
            with tempfile.TemporaryFile() as made:
                delivery, advice = prepare(made, target, source, by=SYSTEM, with_advice=True)
                with self.output(options["output"]) as file:
                    made.seek(0)
                    shutil.copyfileobj(made, file)
                keep(delivery, made)
        else:
            with self.output(options["output"]) as file:
                advice = make_into(file, target, source)
        for group in advice:
            self.warn("\n".join(group.lines(3)))
