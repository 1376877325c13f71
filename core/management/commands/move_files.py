from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.db.locks import holding_lock
from core.errors import Refused
from core.files.originals import PURGING
from core.files.store import FolderStore, copy, store
from core.management import base


class Command(base.Command):
    help = gettext_lazy("Move the stored files from the data folder into the S3 bucket, or back.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("--to", choices=["s3", "folder"], required=True, help=_("where they are to be"))

    def handle(self, to: str, **_options: object) -> None:
        if isinstance(store(), FolderStore):
            raise Refused(_("Set KONVOLUT_S3_URL first, whichever way the files are to go."))
        source, target = (FolderStore(), store()) if to == "s3" else (store(), FolderStore())
        moved, damaged = 0, 0
        with holding_lock(PURGING):
            for name, _size in list(source.sizes()):
                if target.is_intact(name) or (copy(name, source, target) and target.is_intact(name)):
                    source.erase(name)
                    moved += 1
                else:
                    self.warn(_("%(name)s does not match its checksum, and stays where it is.") % {"name": name})
                    damaged += 1
        self.stdout.write(_("Files moved: %(count)s.") % {"count": moved})
        if to == "folder":
            self.warn(_("Now remove the setting KONVOLUT_S3_URL."))
        if damaged:
            raise Refused(_("Some files were not moved. “verify --files” names their units."))
