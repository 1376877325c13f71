from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.history import undo
from core.management import base
from core.management.commands.history import line_for
from core.models import ChangeSet


class Command(base.Command):
    help = gettext_lazy("Takes a change set back, and prints the new one that did so. Undoing that one redoes it.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("change", type=int, metavar="CHANGE", help=_("its number, as “history” lists it"))
        parser.add_argument("--redo", action="store_true", help=_("put a change that was undone back in force"))

    def handle(self, change: int, redo: bool, **_options: object) -> None:
        change_set = ChangeSet.objects.filter(pk=change).first()
        if change_set is None:
            raise Refused(_("There is no change %(number)s. “history” lists them.") % {"number": change})
        operation = undo.redo if redo else undo.undo
        done = operation(change_set, by=SYSTEM)
        self.stdout.write(line_for(done))
        for caution in done.cautions:
            self.warn(caution)
