from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from exports.deliveries.commands import ExportCommand


class Command(ExportCommand):
    help = gettext_lazy("Write a finding aid, or labels, as PDF.")

    def add_arguments(self, parser: CommandParser) -> None:
        self.add_unit_argument(parser)
        parser.add_argument("--internal", action="store_true", help=_("include what is held back from the public"))
        parser.add_argument("--labels", choices=["boxes", "folders"], help=_("labels instead of the finding aid"))
        self.add_output_argument(parser, required=True)

    def handle(self, *args: Any, **options: Any) -> None:
        name = {None: "pdf", "boxes": "box-labels", "folders": "folder-labels"}[options["labels"]]
        self.write_unit(f"{name}-internal" if options["internal"] else name, options)
