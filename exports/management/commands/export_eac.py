from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.search.by_identifier import find_unit
from core.management import base
from core.text.folding import clean_line
from core.web.http import site_url
from exports.deliveries.commands import named_record
from exports.formats.eac.export import export_actor, export_actors
from exports.formats.eac.mapping import Version


class Command(base.Command):
    help = gettext_lazy("Write an actor as EAC-CPF, or all public actors of a collection as a ZIP.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("id", metavar="ID", help=_("a record's identifier or GND number"))
        parser.add_argument("--eac-version", choices=[version.value for version in Version], default="2010")
        parser.add_argument("--collection", action="store_true", help=_("ID names a collection: write a ZIP"))
        self.add_output_argument(parser)

    def handle(self, id: str, eac_version: str, collection: bool, output: str | None, **_options: object) -> None:
        name, version = clean_line(id), Version(eac_version)
        with self.output(output) as file:
            if collection:
                export_actors(find_unit(name), version, file, site_url())
            else:
                file.write(export_actor(named_record(name), version, site_url()))
