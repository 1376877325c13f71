from django.core.management.base import CommandParser
from django.utils import timezone
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.history.reading import change_sets_for
from core.management import base
from core.models import ChangeSet
from core.text.folding import clean_line


class Command(base.Command):
    help = gettext_lazy("Lists change sets, newest first: number, time, who, what, and the number of entries.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--limit", type=int, metavar="N", help=_("list only the newest N"))

    def handle(self, limit: int | None, **_options: object) -> None:
        if limit is not None and not 0 <= limit < 2**63:
            raise base.Usage(_("--limit takes a whole number, such as 20."))
        for change_set in change_sets_for(SYSTEM)[:limit].iterator():
            self.stdout.write(line_for(change_set))


def line_for(change_set: ChangeSet) -> str:
    fields = [change_set.pk, f"{timezone.localtime(change_set.at):%Y-%m-%d %H:%M:%S}", change_set.maker, change_set]
    fields += [change_set.size, _("undone")] if change_set.is_undone else [change_set.size]
    return "\t".join(clean_line(str(field)) for field in fields)
