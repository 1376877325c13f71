from datetime import datetime
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.formats import date_format
from django.utils.timezone import localtime
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core import commands
from konvolut.backup.manifest import Manifest, checked_manifest, open_backup
from konvolut.backup.restoring import restore_backup


class Command(commands.Command):
    help = gettext_lazy("Check a backup and restore it, on either database.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path)
        parser.add_argument(
            "--replace", "--force", action="store_true", help=_("replace what is here; it is backed up first")
        )
        parser.add_argument("--check", action="store_true", help=_("only check the file"))

    def handle(self, *args: Any, file: Path, replace: bool, check: bool, **options: Any) -> None:
        if check:
            with open_backup(file) as archive:
                self.stdout.write(
                    _("The backup of %(moment)s is intact.") % {"moment": _moment(checked_manifest(archive))}
                )
            return
        manifest, replaced = restore_backup(file, replace=replace)
        if replaced:
            self.warn(_("What was here before is kept in %(path)s") % {"path": replaced})
        self.stdout.write(_("The backup of %(moment)s was restored.") % {"moment": _moment(manifest)})


def _moment(manifest: Manifest) -> str:
    """As the page of backups shows it, in local time."""
    try:
        return date_format(localtime(datetime.fromisoformat(manifest.made_at)), "SHORT_DATETIME_FORMAT")
    except (TypeError, ValueError, OverflowError):
        return manifest.made_at
