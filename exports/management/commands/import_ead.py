from collections.abc import Iterator
from pathlib import Path
from typing import Any

from django.core.management.base import CommandError, CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from core.accounts.rights import SYSTEM
from core.administration.isil import clean_isil
from core.management import base
from core.text.encodings import Encoding
from exports.imports.ead.outcome import EadResult, EadStatus
from exports.operations.import_ead import Options, import_ead


class Command(base.Command):
    help = gettext_lazy("Import finding aids from EAD files or ZIPs of them, and print each collection's identifier.")

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("files", nargs="+", metavar="FILE", type=Path)
        parser.add_argument("--isil", default="", help=_("the holding institution, where a file names none"))
        parser.add_argument("--update", action="store_true", help=_("take the changes of a file imported before"))
        parser.add_argument("--dry-run", action="store_true", help=_("only report what would be done"))
        parser.add_argument("--encoding", choices=Encoding.values, default="", help=_("default: as each file declares"))

    def handle(self, *args: Any, **given: Any) -> None:
        isil = clean_isil(given["isil"]) if given["isil"] else ""
        options = Options(isil, update=given["update"], dry_run=given["dry_run"], encoding=given["encoding"])
        refusals = []
        for outcome in import_ead(map(Path, given["files"]), options, by=SYSTEM):
            if outcome.state is EadStatus.REFUSED:
                refusals.append(f"{outcome.file}: {outcome.message}")
                continue
            self.warn("\n".join(_report(outcome)))
            for collection in outcome.collections:
                if collection.identifier:
                    self.stdout.write(collection.identifier)
        if refusals:
            raise CommandError("\n".join(refusals))


def _report(outcome: EadResult) -> Iterator[str]:
    yield f"{outcome.file}: {outcome.label}: {outcome.title}"
    yield from (f"  {line}" for line in outcome.summary)
    if outcome.unmapped:
        yield "    " + ", ".join(f"{kind} ({count})" for kind, count in outcome.unmapped)
    for repair in outcome.repairs:
        yield f"  {repair.label}: {repair.count}"
        for line, value in repair.places:
            yield "    " + (_("Line %(line)s: %(value)s") % {"line": line, "value": value} if line else value)
    for group in outcome.changes:
        yield f"  {group.label}: {group.count}"
        for unit in group.units:
            yield f"    {unit.title} [{unit.elements}]" if unit.elements else f"    {unit.title}"
    if outcome.change_set:
        yield "  " + _("To take it back: undo %(number)s") % {"number": outcome.change_set}
