from pathlib import Path

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.management import base
from exports.formats.marc_authority.terms import KINDS
from exports.formats.marc_authority.writing import MEDIA_TYPES, export_terms


class Command(base.Command):
    help = gettext_lazy("Write the public places and subjects as MARC 21 authority records or as a concordance table.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--kind", choices=KINDS, help=_("without it: both"))
        parser.add_argument("--format", choices=list(MEDIA_TYPES), help=_("without it: by the file's name, or xml"))
        self.add_output_argument(parser)

    def handle(self, kind: str | None, format: str | None, output: str | None, **_options: object) -> None:
        suffix = Path(output or "").suffix.lower().lstrip(".")
        format = format or (suffix if suffix in MEDIA_TYPES else "xml")
        with self.output(output) as file:
            export_terms([kind] if kind else KINDS, format, file)
