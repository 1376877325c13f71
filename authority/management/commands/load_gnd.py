import time
from pathlib import Path

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from authority.gnd.dumps import load_dump
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.management import base

_REPORT_EVERY = 5


class Command(base.Command):
    help = gettext_lazy("Load a dump of the GND, so that names can be looked up without a network.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", metavar="FILE", type=Path, help=_("lobid's JSON lines, plain or gzipped"))

    def handle(self, file: Path, **_options: object) -> None:
        self._reported = time.monotonic()
        try:
            loaded = load_dump(file, by=SYSTEM, progress=self._report)
        except Refused as refusal:
            outcome = _("Nothing was loaded.")
            raise Refused(f"{file}: {refusal} {outcome}") from refusal
        self.stdout.write(str(loaded))

    def _report(self, done: int, total: int, count: int) -> None:
        if time.monotonic() - self._reported > _REPORT_EVERY:
            self._reported = time.monotonic()
            self.warn(f"{100 * done // max(total, 1)} % – " + _("Entities read: %(count)s") % {"count": count})
