"""What the assistant has the worker do. A preview is a job too, so that a long table keeps no request waiting."""

import re
from collections import defaultdict
from dataclasses import asdict
from typing import Any

from django.db import transaction
from django.utils.translation import gettext as _

from cataloguing.description.levels import Level
from cataloguing.models import Unit
from core.accounts.rights import Right
from core.db.locks import lock_for_writing
from core.errors import Refused
from core.jobs import Run, start_job, task
from core.models import Job, User
from exports.formats.spreadsheet import file_content
from exports.imports.name_lists.reading import read_names
from exports.imports.tables.exporting import export_table
from exports.imports.tables.lines import PlannedRow, RowEffect, in_tree_order
from exports.imports.tables.plan import Choices, TablePlan
from exports.imports.tables.planning import make_plan
from exports.imports.tables.table import TableProblem
from exports.imports.tables.targets import target_choices
from exports.operations.import_names import import_names
from exports.operations.import_table import earlier_import, import_table

_LINES_SHOWN, _FINDINGS_SHOWN = 300, 2000
_COMMAND_OPTION = re.compile(r" \(--[a-z -]+\)")


@task("preview_table", template="exports/imports/tables/_assistant.html", right=Right.IMPORT_EXPORT)
def preview(run: Run, unit: int, choices: dict[str, Any]) -> dict[str, Any]:
    plan = _plan(run, unit, choices)
    counts, errors, findings = plan.counts(), plan.errors, _grouped(plan.findings)
    sources = [column[0] for column in plan.columns]
    touched = [line for line in in_tree_order(plan.lines) if line.outcome != RowEffect.UNCHANGED]
    faulty = {(error.sheet, error.row) for error in errors if error.row}
    proposed = {
        "sheets": [table.sheet for table in plan.tables if table.sheet],
        "header_row": plan.tables[0].header_row if len(plan.tables) == 1 else None,
        "targets": [str(source.target) for source in sources],
    }
    return {
        "into": {"title": str(plan.into), "pk": plan.into.pk},
        "choices": asdict(Choices(**choices)) | proposed,
        "sheets": plan.sheets,
        "columns": [
            {
                "letter": s.letter,
                "heading": s.heading,
                "target": str(s.target),
                "examples": [e[:60] for e in s.examples],
            }
            for s in sources
        ],
        "targets": target_choices(source.target for source in sources),
        "levels": [(level.value, str(level.label)) for level in list(Level)[:1:-1]],
        "counts": {outcome.value: counts[outcome] for outcome in RowEffect},
        "errors": len(errors),
        "findings": findings[:_FINDINGS_SHOWN],
        "more_findings": max(len(findings) - _FINDINGS_SHOWN, 0),
        "lines": [_line(line, plan, faulty) for line in touched[:_LINES_SHOWN]],
        "more_lines": max(len(touched) - _LINES_SHOWN, 0),
        "hierarchy_from": ", ".join(plan.hierarchy_from),
        "asks_date_order": plan.asks_date_order,
        "namesakes": len(plan.names.namesakes),
        "has_conflicts": plan.has_conflicts,
        "earlier": earlier_import(plan),
    }


def _grouped(findings: list[TableProblem]) -> list[dict[str, Any]]:
    """One line for what is wrong in the same way in many rows, so that the rest can be seen."""
    rows: dict[TableProblem, list[int]] = defaultdict(list)
    for finding in findings:
        rows[finding._replace(row=0)] += filter(None, [finding.row])
    return [
        {
            "message": _COMMAND_OPTION.sub("", finding.message),
            "sheet": finding.sheet,
            "column": finding.column,
            "is_error": finding.is_error,
            "rows": numbers[:_FINDINGS_SHOWN],
            "count": len(numbers),
        }
        for finding, numbers in rows.items()
    ]


def _line(line: PlannedRow, plan: TablePlan, faulty: set[tuple[str, int]]) -> dict[str, Any]:
    return {
        "sheet": line.sheet,
        "number": line.number or "",
        "is_faulty": (line.sheet, line.number) in faulty,
        "steps": "·" * (line.depth - plan.top.depth - 1),
        "title": line.title[:200],
        "shelfmark": line.shelfmark[:60],
        "dates": line.date_text[:60],
        "level": str(Level(line.draft.level).label),
        "audience": line.draft.audience,
        "changes": line.changes,
    }


@task("import_table", template="exports/imports/tables/_imported.html", right=Right.IMPORT_EXPORT)
def carry_out(run: Run, unit: int, choices: dict[str, Any], again: bool, previewed: int) -> dict[str, Any]:
    """`previewed` is only for `import_once`."""
    plan = _plan(run, unit, choices)
    imported = import_table(
        plan,
        run.upload.name,
        by=run.by,
        again=again,
        progress=lambda done, total: run.progress(done, total, _("Saving units")),
    )
    return {
        "message": str(imported),
        "change_set": imported.change_set,
        "url": plan.into.get_absolute_url(),
        "names_to_match_in": plan.into.collection_id if imported.records else None,
    }


@transaction.atomic
def import_once(previewed: Job, unit: Unit, *, by: User) -> Job:
    """The job that imports what a preview showed. A confirmation that is sent twice finds the one that it began."""
    lock_for_writing()
    later = Job.objects.filter(name=carry_out.name, pk__gt=previewed.pk)
    for job in later.exclude(state__in=[Job.State.FAILED, Job.State.CANCELLED]):
        if job.arguments["previewed"] == previewed.pk:
            return job
    return start_job(
        carry_out,
        title=_("Import of “%(name)s”") % {"name": previewed.uploads[0].name},
        by=by,
        institution_id=unit.institution_id,
        upload=previewed.uploads[0],
        unit=unit.pk,
        choices=previewed.result["choices"],
        again=bool(previewed.result["earlier"]),
        previewed=previewed.pk,
    )


@task("export_table", right=Right.IMPORT_EXPORT)
def export(run: Run, unit: int, kind: str) -> dict[str, Any]:
    top = _unit(unit)
    with run.output(f"{top.shelfmark or top.identifier}.{kind}").open("wb") as file:
        export_table(top, file, kind, separator=";", progress=run.progress)
    return {"message": _("The table holds internal units and notes too. It is not meant to be passed on.")}


@task("import_names", template="exports/imports/tables/_warnings.html", right=Right.ADD_NAMES)
def names(run: Run, kind: str, sheet: str) -> dict[str, Any]:
    entries, warnings = read_names(file_content(run.upload), kind, sheet)
    run.progress(text=_("Saving authority records"))
    imported = import_names(entries, run.upload.name, by=run.by)
    shown = [str(warning) for warning in [*imported.warnings, *warnings][:_FINDINGS_SHOWN]]
    return {"message": str(imported), "change_set": imported.change_set, "warnings": shown}


def _unit(pk: int) -> Unit:
    if unit := Unit.objects.filter(pk=pk).first():
        return unit
    raise Refused(_("The chosen unit has been deleted in the meantime."))


def _plan(run: Run, unit: int, choices: dict[str, Any]) -> TablePlan:
    content = file_content(run.upload)
    return make_plan(
        content,
        _unit(unit),
        Choices(**choices),
        lambda done, total: run.progress(done, total, _("Checking rows")),
        by=run.by,
    )
