"""Runs the import of authority records as a job, for the browser."""

from dataclasses import asdict
from typing import TypedDict

from core.accounts.rights import Right
from core.jobs import Run, task
from exports.operations.import_authorities import import_authorities

_LISTED = 500


class AuthorityJobResult(TypedDict):
    summary: str
    warnings: list[str]
    outcomes: list[dict[str, object]]
    """The fields of each `ImportedRecord` that is listed."""
    more: int
    change_set: int | None


@task("import_authorities", template="exports/imports/authorities/_report.html", right=Right.ADD_NAMES)
def import_files(run: Run, encoding: str = "") -> AuthorityJobResult:
    report = import_authorities(run.uploads, by=run.by, progress=run.progress, encoding=encoding)
    return {
        "summary": report.summary,
        "warnings": report.warnings[:_LISTED],
        "outcomes": [asdict(outcome) for outcome in report.outcomes[:_LISTED]],
        "more": len(report.outcomes[_LISTED:]),
        "change_set": report.change_set,
    }
