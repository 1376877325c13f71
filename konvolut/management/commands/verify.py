from django.core.management.base import CommandParser
from django.db import connection
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.db import projections
from core.errors import Refused
from core.files.verifying import check_files
from core.history.rollback import discard_abandoned
from core.management import base
from konvolut.backup.pool import pool_in
from portal.interfaces.oai.datestamps import catch_up


class Command(base.Command):
    help = gettext_lazy("Checks the tree, the links and the search index.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--repair", action="store_true", help=_("mend what can be derived"))
        parser.add_argument("--files", action="store_true", help=_("also read every stored file"))

    def handle(self, repair: bool, files: bool, **_options: object) -> None:
        _check_file()
        discard_abandoned()
        catch_up()
        damage = projections.find_damage()
        for finding in damage:
            self.stdout.write(finding.message)
        left = projections.repair() if damage and repair else damage
        mended = self._check_files(repair=repair) if files else []
        if not repair and any(finding.is_derivable for finding in left):
            raise Refused(_("Damage was found. “verify --repair” mends what can be derived."))
        if left:
            raise Refused(_("Some of this damage cannot be mended from what is stored. Restore a backup."))
        if mended and not repair:
            raise Refused(_("Damage was found. “verify --files --repair” mends what can be derived or is backed up."))
        if not all(mended):
            raise Refused(_("Originals are missing or damaged. Take the same files in again, or restore a backup."))
        self.stdout.write(_("All of this has been repaired.") if damage or mended else _("No damage was found."))

    def _check_files(self, *, repair: bool) -> list[bool]:
        """For each finding, whether it was mended."""
        mended, note = [], _("repaired")
        for finding in check_files(repair=repair, spares=pool_in()):
            self.stdout.write(f"{finding.message} ({note})" if finding.is_mended else finding.message)
            mended.append(finding.is_mended)
        return mended


def _check_file() -> None:
    if connection.vendor == "sqlite":
        with connection.cursor() as cursor:
            (verdict,) = cursor.execute("PRAGMA quick_check(1)").fetchone()
        if verdict != "ok":
            raise Refused(_("The database file is damaged (%(cause)s). Restore a backup.") % {"cause": verdict})
