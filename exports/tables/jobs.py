"""What the assistant has the worker do. A preview is a job too, so that a long table keeps no request waiting."""

import re
from collections import defaultdict
from dataclasses import asdict
from typing import Any

from django.utils.translation import gettext as _

from cataloguing.levels import Level
from cataloguing.models import Unit
from core.errors import Refused
from core.folding import fold
from core.jobs import Run, task
from core.rights import Right
from exports.tables.exporting import export_table
from exports.tables.importing import earlier_import, import_table
from exports.tables.lines import Line, Outcome
from exports.tables.name_lists.importing import import_names
from exports.tables.name_lists.reading import read_names
from exports.tables.plan import Choices, Plan, make_plan
from exports.tables.sheets import file_content
from exports.tables.table import Finding
from exports.tables.targets import target_choices

_LINES_SHOWN, _FINDINGS_SHOWN = 300, 2000
_COMMAND_OPTION = re.compile(r" \(--[a-z -]+\)")


@task("preview_table", template="exports/tables/_assistant.html", right=Right.EXCHANGE)
def preview(run: Run, unit: int, choices: dict[str, Any]) -> dict[str, Any]:
    plan = _plan(run, unit, choices)
    table, counts = plan.table, plan.counts()
    sources = [source for source in table.sources if any(source.cells)]
    touched = [line for line in plan.in_tree_order() if line.outcome != Outcome.UNCHANGED]
    faulty, findings = {error.row for error in table.errors}, _grouped(table.findings)
    return {
        "into": {"title": str(plan.into), "pk": plan.into.pk},
        "choices": asdict(Choices(**choices))
        | {"sheet": plan.sheet, "header_row": table.header_row, "targets": [str(s.target) for s in sources]},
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
        "counts": {outcome.value: counts[outcome] for outcome in Outcome},
        "errors": len(table.errors),
        "findings": findings[:_FINDINGS_SHOWN],
        "more_findings": max(len(findings) - _FINDINGS_SHOWN, 0),
        "lines": [_line(line, plan) | {"is_faulty": line.number in faulty} for line in touched[:_LINES_SHOWN]],
        "more_lines": max(len(touched) - _LINES_SHOWN, 0),
        "hierarchy_from": plan.hierarchy_from,
        "asks_date_order": plan.asks_date_order,
        "has_conflicts": plan.has_conflicts,
        "earlier": earlier_import(plan),
    }


def _grouped(findings: list[Finding]) -> list[dict[str, Any]]:
    """One line for what is wrong in the same way in many rows, so that the rest can be seen."""
    rows: dict[Finding, list[int]] = defaultdict(list)
    for finding in findings:
        rows[finding._replace(row=0)] += filter(None, [finding.row])
    return [
        {
            "message": _COMMAND_OPTION.sub("", finding.message),
            "column": finding.column,
            "is_error": finding.is_error,
            "rows": numbers[:_FINDINGS_SHOWN],
            "count": len(numbers),
        }
        for finding, numbers in rows.items()
    ]


def _line(line: Line, plan: Plan) -> dict[str, Any]:
    return {
        "number": line.number,
        "steps": "·" * (line.depth - plan.top.depth - 1),
        "title": line.title[:200],
        "shelfmark": line.shelfmark[:60],
        "dates": line.date_text[:60],
        "level": str(Level(line.draft.level).label),
        "audience": line.draft.audience,
        "changes": line.changes,
    }


@task("import_table", template="exports/tables/_further_sheets.html", right=Right.EXCHANGE)
def carry_out(run: Run, unit: int, choices: dict[str, Any], again: bool, previewed: int) -> dict[str, Any]:
    """`previewed` is the job of the preview, by which a confirmation that is sent twice finds this one."""
    plan = _plan(run, unit, choices)
    imported = import_table(
        plan,
        run.upload.name,
        by=run.by,
        again=again,
        progress=lambda done, total: run.progress(done, total, _("Saving units")),
    )
    done = choices.get("sheets_done", {}) | {plan.sheet: imported.change_set}
    mapping = {fold(source.heading): str(source.target) for source in plan.table.sources if any(source.cells)}
    return {
        "message": str(imported),
        "change_set": imported.change_set,
        "url": plan.into.get_absolute_url(),
        "further_sheets": [name for name in plan.sheets if name not in done],
        "carried_over": {name: choices[name] for name in ("level", "date_order", "audience")}
        | {"saved": choices["saved"] | mapping, "sheets_done": done},
    }


@task("export_table", right=Right.EXCHANGE)
def export(run: Run, unit: int, kind: str) -> dict[str, Any]:
    top = _unit(unit)
    with run.output(f"{top.shelfmark or top.identifier}.{kind}").open("wb") as file:
        export_table(top, file, kind, separator=";", progress=run.progress)
    return {"message": _("The table holds internal units and notes too. It is not meant to be passed on.")}


@task("import_names", template="exports/tables/_warnings.html", right=Right.ADD_NAMES)
def names(run: Run, kind: str, sheet: str) -> dict[str, Any]:
    entries, warnings = read_names(file_content(run.upload), kind, sheet)
    run.progress(text=_("Saving authority records"))
    imported = import_names(entries, run.upload.name, by=run.by)
    shown = [str(warning) for warning in warnings[:_FINDINGS_SHOWN]]
    return {"message": str(imported), "change_set": imported.change_set, "warnings": shown}


def _unit(pk: int) -> Unit:
    if unit := Unit.objects.filter(pk=pk).first():
        return unit
    raise Refused(_("The chosen unit has been deleted in the meantime."))


def _plan(run: Run, unit: int, choices: dict[str, Any]) -> Plan:
    content = file_content(run.upload)
    return make_plan(
        content, _unit(unit), Choices(**choices), lambda done, total: run.progress(done, total, _("Checking rows"))
    )
