from django.core.management.base import CommandParser
from django.db import connection
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.db import projections
from core.errors import Refused
from core.history.rollback import discard_abandoned
from core.management import base
from portal.interfaces.oai.datestamps import catch_up


class Command(base.Command):
    help = gettext_lazy("Checks the tree, the links and the search index.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--repair", action="store_true", help=_("mend what can be derived"))

    def handle(self, repair: bool, **_options: object) -> None:
        _check_file()
        discard_abandoned()
        catch_up()
        damage = projections.find_damage()
        for finding in damage:
            self.stdout.write(finding.message)
        if not damage:
            self.stdout.write(_("No damage was found."))
        elif repair and not projections.repair():
            self.stdout.write(_("All of this has been repaired."))
        elif not repair and any(finding.is_derivable for finding in damage):
            raise Refused(_("Damage was found. “verify --repair” mends what can be derived."))
        else:
            raise Refused(_("Some of this damage cannot be mended from what is stored. Restore a backup."))


def _check_file() -> None:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            (verdict,) = cursor.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            raise Refused(_("The database file is damaged (%(cause)s). Restore a backup.") % {"cause": verdict})
