"""What the commands that import have in common: they print the same report and the same plan."""

from collections import Counter
from collections.abc import Iterator
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _

from core.errors import Refused
from core.management import base
from core.text.encodings import Encoding, codec_named
from exports.imports.entries import Worded
from exports.imports.plan import Effect, Importer, Plan, Unplanned
from exports.imports.records import RecordPlan
from exports.imports.report import ReportLine, refusal

_MOST_ALIKE = 20
_MARKS = {Effect.NEW.value: "+", Effect.CHANGED.value: "~", Effect.REMOVED.value: "-"}


class ImportCommand(base.Command):
    help: Any

    def add_import_arguments(self, parser: CommandParser, encoding_help: str) -> None:
        parser.add_argument("--dry-run", action="store_true", help=_("show what would happen, and change nothing"))
        parser.add_argument("--encoding", type=codec_named, choices=Encoding.values, default="", help=encoding_help)

    def carry_out(self, importer: Importer, plan: Plan, *, dry_run: bool) -> None:
        """Refuses a plan with errors. The report comes afterwards, since applying may add to it."""
        if isinstance(plan, Unplanned):
            raise Refused(plan.errors[0].with_options())
        if errors := plan.errors:
            raise refusal(errors, ReportLine.with_options)
        self.warn_of_disclosures(plan)
        if plan.changes_anything and not dry_run:
            importer.apply(plan)
        for line in (*report_of(plan), *plan.cautions):
            self.warn(line)

    def warn_of_disclosures(self, plan: Plan) -> None:
        for line in plan.disclosures:
            self.warn(str(line))


class RecordsCommand(ImportCommand):
    help: Any

    def import_records(self, importer: Importer, plan: Plan, *, dry_run: bool) -> None:
        self.carry_out(importer, plan, dry_run=dry_run)
        assert isinstance(plan, RecordPlan)
        self.warn("\n".join([*(listing_of(plan) if dry_run else ()), *summary_of(plan)]))
        for identifier in () if dry_run else plan.identifiers():
            self.stdout.write(identifier)


def summary_of(plan: Plan) -> list[str]:
    way_back = [_("To take it back: undo %(number)s") % {"number": plan.change_set}] if plan.change_set else []
    return [*plan.summary(), *way_back]


def report_of(plan: Plan) -> Iterator[str]:
    """A note that many rows share is cut short, so that it does not bury the doubts, unless it quotes a document."""
    notes = Counter[str]()
    for line in plan.report:
        notes[line.message] += not (line.is_doubt or line.page)
        if notes[line.message] <= _MOST_ALIKE:
            yield line.with_options()
    for message, count in notes.items():
        if count > _MOST_ALIKE:
            more = _("… and %(count)s more.") % {"count": count - _MOST_ALIKE}
            yield f"{message} {more}"


def listing_of(plan: Plan) -> Iterator[str]:
    """What the plan writes, with old and new values, and then the names that get a new record."""
    linked: set[int] = set()
    for entry in plan.entries():
        if entry.effect == Effect.UNCHANGED:
            continue
        linked.update(map(int, entry.names))
        worded, indent = Worded(entry, of_records=plan.of_records), "  " * entry.depth
        dates = (text or normal for text, normal in worded.dates)
        people = (f"{roles}: {name}" if roles else name for name, roles in worded.people)
        facts = "; ".join(filter(None, [worded.kind, worded.number, *dates, *people]))
        yield f"{_MARKS[entry.effect]} {indent}{worded.title} ({facts})"
        for label, before, after in worded.values() if entry.effect == Effect.CHANGED else ():
            if before != after:
                yield f"  {indent}  {label}: {_on_one_line(before)} → {_on_one_line(after)}"
    for pk in sorted((pk for pk in linked if pk < 0), reverse=True):
        yield _("New name: %(name)s") % {"name": plan.names.headings[pk]}


def _on_one_line(text: str) -> str:
    return " | ".join(text.splitlines()) or "–"
