from django.core.management.base import CommandParser
from django.template.defaultfilters import filesizeformat
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.files.purging.jobs import outcome
from core.files.purging.unused import UnusedFile, unused_files
from core.management import base
from core.operations.institutions import find_institution
from core.operations.purge_files import purge_files


class Command(base.Command):
    help = gettext_lazy("List the files that nothing uses any more, or delete them for good.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("checksums", metavar="CHECKSUM", nargs="*", help=_("only these; the beginning is enough"))
        parser.add_argument("--isil", help=_("only those that this institution alone has had"))
        parser.add_argument("--yes", action="store_true", help=_("delete them; this cannot be undone"))

    def handle(self, checksums: list[str], isil: str | None, yes: bool, **_options: object) -> None:
        files = unused_files(SYSTEM)
        if isil is not None:
            if not (institution := find_institution(isil)):
                raise Refused(_("There is no institution with the ISIL “%(isil)s”.") % {"isil": isil})
            files = [one for one in files if set(one.names) == {institution.pk}]
        if checksums:
            files = list({one.file.pk: one for one in (_named(files, start) for start in checksums)}.values())
        for one in files:
            self.stdout.write(f"{one.file.checksum}\t{one.file.size}\t{one.name}")
        if yes:
            self.warn(outcome(purge_files([one.file.pk for one in files], by=SYSTEM), len(files)))
            self.warn(_("Earlier backups still hold them."))
        else:
            message = _("Unused files: %(count)s (%(size)s). Nothing was deleted; --yes deletes them for good.")
            self.warn(message % {"count": len(files), "size": filesizeformat(sum(one.file.size for one in files))})


def _named(files: list[UnusedFile], start: str) -> UnusedFile:
    found = [one for one in files if start and one.file.checksum.startswith(start.lower())]
    if len(found) != 1:
        message = _("“%(checksum)s” is not the checksum of exactly one unused file. Nothing was deleted.")
        raise Refused(message % {"checksum": start})
    return found[0]
