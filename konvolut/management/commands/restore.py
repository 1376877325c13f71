from pathlib import Path

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Refused
from core.management import base
from konvolut.backup.reading import open_backup
from konvolut.backup.restoring import is_in_use, restore_backup


class Command(base.Command):
    help = gettext_lazy("Check a backup and restore it, on either database.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--replace", "--force", action="store_true", help=_("replace what is here; it is backed up first")
        )
        parser.add_argument("--check", action="store_true", help=_("only check the file"))

    def handle(self, file: Path, replace: bool, check: bool, **_options: object) -> None:
        if check:
            with open_backup(file) as backup:
                self.stdout.write(_("The backup of %(moment)s is intact.") % {"moment": backup.manifest.moment})
            return
        manifest, replaced = restore_backup(file, guard=(lambda: None) if replace else _require_unused)
        if replaced:
            self.warn(_("What was here before is kept in %(path)s") % {"path": replaced})
        self.stdout.write(_("The backup of %(moment)s was restored.") % {"moment": manifest.moment})


def _require_unused() -> None:
    if is_in_use():
        raise Refused(
            _("This installation already holds data. Nothing was changed. To replace all of it, add --replace.")
        )
