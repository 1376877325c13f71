from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.models.stacks import Box
from cataloguing.stacks.shelf_list import columns, listed, with_contents
from core.operations.institutions import get_institution
from core.spreadsheets.commands import ListCommand


class Command(ListCommand):
    help = gettext_lazy("Writes the shelf list: every box with its place, collection and size. It is internal.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--isil", help=_("only this institution's boxes"))
        self.add_output_argument(parser)

    def handle(self, isil: str | None, output: str | None, **_options: object) -> None:
        boxes = Box.objects.filter(institution=get_institution(isil)) if isil else Box.objects.all()
        self.write_list(output, columns(), with_contents(listed(boxes)))
