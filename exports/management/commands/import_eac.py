from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.management import base
from core.text.encodings import Encoding
from exports.operations.import_authorities import import_authorities


class Command(base.Command):
    help = gettext_lazy("Import EAC-CPF files or ZIPs of them, and print each record's identifier.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", type=Path)
        parser.add_argument("--encoding", choices=Encoding.values, default="", help=_("default: as each file declares"))

    def handle(self, *args: Any, **options: Any) -> None:
        report = import_authorities(list(map(Path, options["files"])), by=SYSTEM, encoding=options["encoding"])
        for outcome in report.outcomes:
            self.stdout.write(outcome.identifier)
            if outcome.unmapped:
                self.warn(f"{outcome.name}: {_('Kept from an import')}: {', '.join(outcome.unmapped)}")
        self.warn("\n".join([*report.warnings, report.summary]))
        if report.change_set:
            self.warn(_("To take it back: undo %(number)s") % {"number": report.change_set})
