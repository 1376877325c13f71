"""One run of an import in the browser: it applies the plans that were confirmed, and previews all others."""

from collections.abc import Collection, Sequence
from typing import TypedDict

from authority.resolving.resolver import Decision
from core.errors import Conflict, Refused
from core.history.holds import Held
from core.jobs import Run
from exports.imports.plan import Importer, Plan, Unplanned
from exports.imports.preview import OPEN, Lists, Part, PartState, note_applied, write_down
from exports.imports.seal import newest_record


class ImportResult(TypedDict, total=False):
    parts: list[Part]
    change_set: int | None
    """If it has made just one."""
    is_outdated: bool
    """A confirmed plan was not applied, since it is no longer the one that was shown."""
    decisions: dict[str, Decision]
    """What has been decided on the page so far, if anything."""


def run_import(run: Run, importer: Importer, confirmed: Sequence[Part], skip: Collection[str]) -> ImportResult:
    """`confirmed` has the seal of each plan to apply, and `skip` the keys of those that earlier runs have applied."""
    runner = _Runner(run, importer, confirmed)
    if confirmed:
        runner.apply(skip)
    if not confirmed or runner.has_more:
        runner.preview({*skip, *runner.settled})
    return runner.result()


class _Runner:
    def __init__(self, run: Run, importer: Importer, confirmed: Sequence[Part]) -> None:
        self.run, self.importer, self.newest = run, importer, newest_record()
        self.seals = {part["key"]: part["seal"] for part in confirmed}
        self.parts = {part["key"]: part | {"state": PartState.LEFT.value} for part in confirmed}
        self.settled: set[str] = set()
        self.has_more = self.is_outdated = False

    def apply(self, skip: Collection[str]) -> None:
        self._keep()
        self.run.patiently(lambda: self._apply_confirmed({*skip, *self.settled}), minds_what_is_kept=True)
        self.is_outdated = not self.settled.issuperset(self.seals)

    def _apply_confirmed(self, skip: Collection[str]) -> None:
        for plan in self.importer.plans(self.run.uploads, skip):
            if plan.key in self.seals and (part := self._applied(plan)):
                self.parts[plan.key] = part
                self.settled.add(plan.key)
            else:
                self.has_more = True

    def preview(self, skip: Collection[str]) -> None:
        """Made after all others have been applied, so that it is what a confirmation would now do."""
        shown = {plan.key: self._written_down(plan) for plan in self.importer.plans(self.run.uploads, skip)}
        self.parts = {key: part for key, part in self.parts.items() if key in self.settled} | shown

    def result(self) -> ImportResult:
        return _result(list(self.parts.values())) | {"is_outdated": self.is_outdated}

    def _applied(self, plan: Plan) -> Part | None:
        """None if it is not the plan that was confirmed."""
        part = self._written_down(plan)
        if part["state"] not in OPEN or part["seal"] != self.seals[plan.key]:
            return None
        try:
            self.importer.apply(plan)
        except Held:
            raise
        except Conflict:
            return None
        except Refused as refusal:
            return self._written_down(
                Unplanned(plan.file, refusal, self.run.by, plan.key, plan.title, **part["controls"])
            )
        self.parts[plan.key] |= {"state": PartState.of(plan).value, "change_set": plan.change_set}
        self._keep()
        return note_applied(plan, Lists(self.run.job.folder, plan.key), part)

    def _written_down(self, plan: Plan) -> Part:
        return write_down(plan, Lists(self.run.job.folder, plan.key), self.newest, self.run.progress)

    def _keep(self) -> None:
        """So that a job which is cancelled, fails or is killed still tells what has stayed."""
        self.run.keep(_result([in_brief(part) for part in self.parts.values()]))


def in_brief(part: Part) -> Part:
    brief = Part(key=part["key"], file=part["file"], title=part["title"], state=part["state"])
    return brief | {"change_set": part.get("change_set")}


def _result(parts: list[Part]) -> ImportResult:
    change_sets = [part["change_set"] for part in parts if part.get("change_set")]
    return {"parts": parts, "change_set": change_sets[0] if len(change_sets) == 1 else None}
