from dataclasses import asdict
from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from authority.resolving.several import Separator
from cataloguing.description.levels import Audience, Level
from cataloguing.models import Unit
from cataloguing.search.by_identifier import find_unit
from core.accounts.rights import SYSTEM
from core.errors import Refused
from core.models import Institution
from exports.imports.commands import ImportCommand, listing_of, summary_of
from exports.imports.plan import Plan
from exports.imports.tables.earlier import came_before, may_repeat_first_release
from exports.imports.tables.importer import TableImporter
from exports.imports.tables.plan import Choices, TablePlan
from exports.imports.tables.targets import target_label
from exports.models.imports import SavedMapping


class Command(ImportCommand):
    help = gettext_lazy("Imports an XLSX, XLS, ODS or CSV table below a unit, or updates units from an exported table.")

    def add_arguments(self, parser: CommandParser) -> None:
        add = parser.add_argument
        add("file", metavar="FILE", type=Path)
        add("--into", metavar="ID", required=True, help=_("the unit that the rows belong to"))
        self.add_import_arguments(parser, _("of a CSV file; default: the likeliest"))
        add("--sheet", metavar="NAME", action="append", help=_("a sheet to read; may be repeated"))
        add("--all-sheets", action="store_true", help=_("read all visible sheets that hold a table"))
        add("--sheet-headings", action="store_true", help=_("put each sheet's rows under a heading with its name"))
        add("--header-row", metavar="N", type=int, help=_("the row with the names of the columns"))
        add("--mapping", metavar="NAME", help=_("a mapping that was saved in the preview"))
        self.add_choices(parser)

    def add_choices(self, parser: CommandParser) -> None:
        """Those that do not speak of sheets and columns."""
        add = parser.add_argument
        add("--level", choices=Level.values[1:], default="", help=_("for rows without a level; default: item"))
        add("--dates", choices=["dmy", "mdy"], default="", help=_("how to read a date such as 03/04/1921"))
        add("--internal", action="store_true", help=_("make all new units internal"))
        add(
            "--known-names", action="store_true", help=_("link names that the collection already uses to their records")
        )
        add("--overwrite", action="store_true", help=_("let the table win over edits made since its export"))
        add("--name-separator", choices=Separator.values, default="", help=_("between the names in one cell"))
        add("--reorder", action="store_true", help=_("give existing units the order of their rows"))
        add("--update", action="store_true", help=_("take the corrections of a table that has been imported before"))
        add("--same-table", action="store_true", help=_("take it for a correction of the table that it resembles"))
        add("--again", action="store_true", help=_("import it even if it has been imported before"))

    def handle(self, *args: Any, **options: Any) -> None:
        importer = TableImporter(asdict(self.choices_in(options, find_unit(options["into"]))), by=SYSTEM)
        (plan,) = importer.plans([options["file"]])
        self.import_plan(importer, plan, options)

    def choices_in(self, options: dict[str, Any], into: Unit) -> Choices:
        return Choices(
            into=into.pk,
            encoding=options["encoding"],
            sheets=options["sheet"] or [],
            all_sheets=options["all_sheets"],
            sheet_headings=options["sheet_headings"],
            header_row=options["header_row"],
            saved=_saved_targets(options["mapping"], into.institution),
            level=options["level"],
            date_order=options["dates"],
            audience=Audience.INTERNAL.value if options["internal"] else "",
            overwrite=options["overwrite"],
            known_names=options["known_names"],
            separator=options["name_separator"],
            reorder=options["reorder"],
            same_table=options["same_table"],
            again=options["again"],
        )

    def import_plan(self, importer: TableImporter, plan: Plan, options: dict[str, Any]) -> None:
        dry_run = options["dry_run"]
        if isinstance(plan, TablePlan) and not plan.errors:
            is_only_offered = bool(plan.corrected) and not (dry_run or options["update"] or options["same_table"])
            for line in (*_mapping_of(plan), *(listing_of(plan) if dry_run or is_only_offered else ())):
                self.stdout.write(line)
            if is_only_offered:
                self.warn_of_disclosures(plan)
                self._offer(plan)
                return
        self.carry_out(importer, plan, dry_run=dry_run)
        self.stdout.write("\n".join([*summary_of(plan), *([_("Dry run: nothing was changed.")] if dry_run else [])]))

    def _offer(self, plan: TablePlan) -> None:
        """The very same table, read with other options, is no cause for a refusal."""
        message = _(
            "The table repeats units that are here already, and says something else of %(count)s of them, first "
            "in row %(row)s. Nothing was changed. Take the corrections with --update, or add all rows as new "
            "units with --again."
        ) % {"count": len(plan.corrected), "row": plan.corrected[0].number}
        digests, units = [table.digest for table in plan.tables], {line.draft.pk for line in plan.corrected}
        if not (came_before(digests, plan.into) or may_repeat_first_release(units, plan.into)):
            raise Refused(message)
        self.warn(message)


def _mapping_of(plan: TablePlan) -> list[str]:
    """An export's own columns need no explaining."""
    columns = [] if plan.stamp else [sources[0] for sources in plan.columns]
    return [f"{column} → {target_label(column.target)}" for column in columns]


def _saved_targets(name: str | None, institution: Institution) -> dict[str, str]:
    mappings = {mapping.name: mapping for mapping in SavedMapping.objects.filter(institution=institution)}
    if name and name not in mappings:
        raise Refused(_("No mapping has been saved as “%(name)s”.") % {"name": name})
    return dict(mappings[name].targets) if name else {}
