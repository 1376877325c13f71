from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.administration.isil import clean_isil
from core.management import base
from core.operations.institutions import add_institution, change_institution, find_institution

_FIELDS = ("name", "email", "sector", "state", "url", "address", "metadata_licence", "copy_licence")


class Command(base.Command):
    help = gettext_lazy("Make or change an institution.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("isil", metavar="ISIL")
        parser.add_argument("--name", help=_("Name"))
        parser.add_argument("--email", help=_("E-mail address"))
        parser.add_argument("--sector", help=_("Sector"))
        parser.add_argument("--state", metavar="BUNDESLAND", help=_("Federal state"))
        parser.add_argument("--url", help=_("Website"))
        parser.add_argument("--address", help=_("Postal address"))
        parser.add_argument("--metadata-licence", metavar="URL", help=_("Licence of the descriptions"))
        parser.add_argument("--copy-licence", metavar="URL", help=_("Rights in digital copies"))

    def handle(self, *args: Any, isil: str, **options: Any) -> None:
        values = {key: options[key] for key in _FIELDS if options[key] is not None}
        if known := find_institution(isil):
            institution = change_institution(known, by=SYSTEM, **values)
        else:
            institution = add_institution(by=SYSTEM, isil=isil, **{"name": clean_isil(isil)} | values)
        self.stdout.write(f"{institution.isil}\t{institution.name}")
