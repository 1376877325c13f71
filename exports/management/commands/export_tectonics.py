from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from cataloguing.models import Unit
from core.errors import Refused
from core.models import Institution
from core.operations.institutions import get_institution
from exports.deliveries.commands import ExportCommand
from exports.formats.common.source import Source


class Command(ExportCommand):
    help = gettext_lazy("Write the Tektonik for the DDB: all public collections under their headings.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--isil", help=_("the institution, if there are several"))
        self.add_output_argument(parser)

    def handle(self, *args: Any, **options: Any) -> None:
        self.write("ddb-tectonics", Source(institution=_institution(options["isil"])), options)


def _institution(isil: str | None) -> Institution:
    if isil:
        return get_institution(isil)
    holders = Institution.objects.filter(pk__in=Unit.objects.collections().values("institution"))
    candidates = list(holders or Institution.objects.all())
    if not candidates:
        raise Refused(_("There is no institution yet. Make one with set_institution."))
    if len(candidates) > 1:
        message = _("There are several institutions. Name one with --isil: %(isils)s")
        raise Refused(message % {"isils": ", ".join(institution.isil for institution in candidates)})
    return candidates[0]
