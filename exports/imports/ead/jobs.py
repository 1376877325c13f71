"""The import as a job, for the browser."""

from dataclasses import asdict
from typing import Any

from core.accounts.rights import Right, institutions_for
from core.errors import Refused
from core.jobs import Run, task
from exports.imports.ead.outcome import STATES, EadStatus
from exports.operations.import_ead import Options, import_ead

_TONES = {
    EadStatus.IMPORTED: "ok",
    EadStatus.UPDATED: "ok",
    EadStatus.REFUSED: "danger",
    EadStatus.WOULD_UPDATE: "warn",
}


@task("import_ead", template="exports/imports/ead/_report.html", right=Right.IMPORT_NEW)
def import_files(run: Run, isil: str, update: bool, dry_run: bool, is_binding: bool) -> dict[str, Any]:
    options = Options(isil, is_binding, update, dry_run, previews_updates=True)
    outcomes = list(import_ead(run.uploads, options, by=run.by, progress=run.progress))
    if len(outcomes) == 1 and outcomes[0].state is EadStatus.REFUSED and not outcomes[0].needs_holder:
        raise Refused(f"{outcomes[0].file}: {outcomes[0].message}")
    states = {outcome.state for outcome in outcomes}
    needs_holder = any(outcome.needs_holder for outcome in outcomes)
    change_sets = [outcome.change_set for outcome in outcomes if outcome.change_set]
    return {
        "outcomes": [
            asdict(outcome) | {"label": str(STATES[outcome.state]), "tone": _TONES.get(outcome.state, "")}
            for outcome in outcomes
        ],
        "refused": sum(outcome.state is EadStatus.REFUSED for outcome in outcomes),
        "would_update": EadStatus.WOULD_UPDATE in states,
        "would_import": EadStatus.WOULD_IMPORT in states,
        "holders": list(institutions_for(run.by, Right.IMPORT_NEW).values("isil", "name")) if needs_holder else [],
        "change_set": change_sets[0] if len(change_sets) == 1 else None,
    }
