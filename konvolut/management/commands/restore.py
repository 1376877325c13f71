from pathlib import Path

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Refused
from core.management import base
from konvolut.backup.manifest import Original
from konvolut.backup.originals import Lacking, Originals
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
        parser.add_argument("--allow-missing", action="store_true", help=_("restore it even if originals are missing"))

    def handle(self, file: Path, replace: bool, check: bool, allow_missing: bool, **_options: object) -> None:
        try:
            if check:
                self._check(file)
            else:
                self._restore(file, replace=replace, allow_missing=allow_missing)
        except Lacking as refusal:
            self._list(refusal.originals)
            remedy = _("To restore it without them, add --allow-missing.")
            raise Refused(f"{refusal} {remedy}") from refusal

    def _check(self, file: Path) -> None:
        with open_backup(file) as backup:
            if lacking := Originals(backup, file, counts_store=False).lacking:
                raise Lacking(lacking)
            self.stdout.write(_("The backup of %(moment)s is intact.") % {"moment": backup.manifest.moment})

    def _restore(self, file: Path, *, replace: bool, allow_missing: bool) -> None:
        guard = (lambda: None) if replace else _require_unused
        manifest, replaced, lacking = restore_backup(file, guard=guard, allow_missing=allow_missing)
        if replaced:
            self.warn(_("What was here before is kept in %(path)s") % {"path": replaced})
        self._list(lacking)
        self.stdout.write(_("The backup of %(moment)s was restored.") % {"moment": manifest.moment})

    def _list(self, lacking: list[Original]) -> None:
        cause = _("The original is missing")
        for original in lacking:
            self.warn(f"{cause}: {original}")


def _require_unused() -> None:
    if is_in_use():
        raise Refused(
            _("This installation already holds data. Nothing was changed. To replace all of it, add --replace.")
        )
