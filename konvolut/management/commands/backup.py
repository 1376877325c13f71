from pathlib import Path

from django.conf import settings
from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.errors import Refused
from core.management import base
from konvolut.backup.restoring import is_in_use
from konvolut.backup.writing import write_backup


class Command(base.Command):
    help = gettext_lazy("Write everything into one file. People can go on working meanwhile.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE")

    def handle(self, file: str, **_options: object) -> None:
        path = Path(file).resolve()
        is_in_home = path.parent == Path(settings.KONVOLUT_HOME).resolve()
        if is_in_home and path.name.startswith(("konvolut.sqlite3", "secret.")):
            raise Refused(_("“%(path)s” is one of Konvolut's own files. Choose another name.") % {"path": file})
        with self.output(file, mode=0o600) as target:
            gaps = write_backup(target)
        if gaps.warning:
            raise Refused(gaps.warning)  # the file is written, but a script has to notice
        self.warn(_("The backup was made."))
        if not is_in_use():
            message = _("But the installation in %(path)s is empty. Check KONVOLUT_HOME and DATABASE_URL.")
            self.warn(message % {"path": settings.KONVOLUT_HOME})
