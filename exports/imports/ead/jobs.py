"""Runs the EAD import as a job, for the browser."""

from collections.abc import Mapping
from dataclasses import asdict
from typing import TypedDict

from core.accounts.rights import Right, institutions_for
from core.errors import Refused
from core.jobs import Run, task
from exports.imports.ead.outcome import EadStatus
from exports.operations.import_ead import Options, import_ead


class EadJobResult(TypedDict):
    outcomes: list[dict[str, object]]
    """The fields of each `EadResult`."""
    refused: int
    would_update: bool
    would_import: bool
    holders: list[Mapping[str, object]]
    """The `isil` and `name` of each institution to choose from, if a file names none that will do."""
    change_set: int | None


@task("import_ead", template="exports/imports/ead/_report.html", right=Right.IMPORT_NEW)
def import_files(
    run: Run, isil: str, update: bool, dry_run: bool, is_binding: bool, encoding: str = ""
) -> EadJobResult:
    options = Options(isil, is_binding, update, dry_run, previews_updates=True, encoding=encoding)
    outcomes = list(import_ead(run.uploads, options, by=run.by, progress=run.progress))
    if len(outcomes) == 1 and outcomes[0].state is EadStatus.REFUSED and not outcomes[0].needs_holder:
        raise Refused(f"{outcomes[0].file}: {outcomes[0].message}")
    states = {outcome.state for outcome in outcomes}
    needs_holder = any(outcome.needs_holder for outcome in outcomes)
    change_sets = [outcome.change_set for outcome in outcomes if outcome.change_set]
    return {
        "outcomes": [asdict(outcome) for outcome in outcomes],
        "refused": sum(outcome.state is EadStatus.REFUSED for outcome in outcomes),
        "would_update": EadStatus.WOULD_UPDATE in states,
        "would_import": EadStatus.WOULD_IMPORT in states,
        "holders": list(institutions_for(run.by, Right.IMPORT_NEW).values("isil", "name")) if needs_holder else [],
        "change_set": change_sets[0] if len(change_sets) == 1 else None,
    }
