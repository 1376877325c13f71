from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.management import base
from exports.deliveries import gnd_proposals
from exports.deliveries.commands import named_record


class Command(base.Command):
    help = gettext_lazy("Write names that the GND does not have as MARC 21 authority records, to be proposed to it.")

    def add_arguments(self, parser: CommandParser) -> None:
        about = _("a record's identifier; without any: all GND proposals that are prepared")
        parser.add_argument("ids", metavar="ID", nargs="*", help=about)
        self.add_output_argument(parser)

    def handle(self, ids: list[str], output: str | None, **_options: object) -> None:
        records = list(map(named_record, ids))
        dossiers = gnd_proposals.of_records(records, self.warn) if records else gnd_proposals.all_prepared(self.warn)
        with self.output(output) as file:
            gnd_proposals.export_gnd_proposals(dossiers, file)
