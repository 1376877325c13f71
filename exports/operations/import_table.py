"""Imports a planned table as one change set: all of it or, if it fails, is cancelled or killed, nothing."""

from collections import defaultdict

from django.utils.translation import gettext as _

from cataloguing.cells.typed import complete
from cataloguing.models import Unit, UnitDraft
from cataloguing.stacks.locations import at_present_places
from cataloguing.store import positions
from cataloguing.store.turns import hold_units, save_in_turns
from cataloguing.store.units import load_units, new_units, reloaded, save_units
from core.accounts.rights import By, Right
from core.db.bulk import chunks
from core.errors import Conflict
from core.history.recording import Log
from core.history.staging import staged
from core.jobs import Progress, no_progress
from exports.imports.plan import Effect
from exports.imports.report import refusal
from exports.imports.tables.earlier import KEPT_CHOICES, last_import_into, uses_in
from exports.imports.tables.lines import PlannedRow, in_tree_order
from exports.imports.tables.plan import TablePlan
from exports.models.imports import ImportedTable

_BATCH = 1000


def import_table(plan: TablePlan, *, by: By, progress: Progress = no_progress) -> None:
    if errors := plan.errors:
        raise refusal(errors)
    ordered = list(in_tree_order(plan.lines))
    new = [line for line in ordered if not line.unit]
    changed = [line for line in ordered if line.outcome == Effect.CHANGED]
    following = _following_siblings(plan)
    # Only additions at the end can be staged; whatever rearranges existing units must happen at once.
    rearranges = following or any(
        line.parent or (line.unit and line.unit.level != line.draft.level) for line in changed
    )
    batches = [] if rearranges else list(chunks(new, _BATCH))
    with staged(by, plan.action, Right.IMPORT_EXPORT, plan.into.institution_id, plan.file, progress) as stage:
        for done, batch in enumerate(batches):
            progress(done * _BATCH, len(new))
            with stage.batch() as log:
                _write(log, plan, batch, {})
        progress(len(new), len(new))
        with stage.last_batch() as log:
            if last_import_into(plan.into) != plan.last_import:
                raise Conflict(_("Another table was imported here meanwhile. Nothing was imported; try again."))
            hold_units(log, [line.draft.pk for line in changed])
            with log.aside():
                _check_untouched(changed)
            waiting = {*changed, *(new if rearranges else ())}
            _write(log, plan, [line for line in ordered if line in waiting], following)
            _remember(log, plan, {*new, *changed})
    plan.change_set = None if log.is_empty else log.change_set.pk
    plan.cautions = list(log.change_set.cautions)


def _remember(log: Log, plan: TablePlan, written: set[PlannedRow]) -> None:
    """Of an export, only the rows that were edited: the history knows what the others said."""
    for table in plan.tables:
        lines = (line for line in plan.lines if line.table is table and line.cells and line is not plan.top)
        kept = (line for line in lines if line.is_from_elsewhere or (plan.stamp and line in written))
        rows = [(line.draft.pk, _stated_parent(line), line.cells) for line in kept]
        imported = ImportedTable(digest=table.digest, into=plan.into.pk, change_set=log.change_set, stamp=plan.stamp)
        imported.remember(rows, uses_in(table), {name: getattr(plan.choices, name) for name in KEPT_CHOICES})
        imported.save()


def _stated_parent(line: PlannedRow) -> int:
    return line.stated_parent.draft.pk if line.stated_parent else line.draft.parent_id or 0


def _following_siblings(plan: TablePlan) -> dict[PlannedRow, Unit | None]:
    """For each row that arrives in front of a sibling that stays, the sibling that it follows, if any.

    Rows that stay keep their order, unless the plan has given them a new one.
    """
    following: dict[PlannedRow, Unit | None] = {}
    last: dict[int | None, Unit] = {}
    arrived: dict[int | None, list[PlannedRow]] = defaultdict(list)
    for line in plan.lines:
        if line.parent and line.parent.unit:
            arrived[line.parent.unit.pk].append(line)
        elif line.unit and not line.parent:
            parent = line.unit.parent_id
            following |= dict.fromkeys(arrived.pop(parent, ()), last.get(parent))
            last[parent] = line.unit
    return following


def _check_untouched(lines: list[PlannedRow]) -> None:
    now = load_units(line.draft.pk for line in lines)
    at_present_places(now[line.draft.pk] for line in lines if line.draft.follows_box and line.draft.pk in now)
    for line in lines:
        unit = now.get(line.draft.pk)
        if not (unit and line.unit) or unit.draft() != line.unit.draft():
            message = _("“%(title)s” was changed while the table was being read. Nothing was imported; try again.")
            raise Conflict(message % {"title": line.unit})


def _write(log: Log, plan: TablePlan, lines: list[PlannedRow], following: dict[PlannedRow, Unit | None]) -> None:
    new = [line.draft for line in lines if not line.unit]
    for draft, made in zip(new, new_units([draft.level for draft in new], plan.into.institution), strict=True):
        draft.pk, draft.identifier = made.pk, made.identifier
    drafts = [line.draft for line in lines]
    at_end: dict[int, list[UnitDraft]] = defaultdict(list)
    between: dict[tuple[int, Unit | None], list[UnitDraft]] = defaultdict(list)
    for line in lines:
        if line.parent:
            line.draft.parent_id = line.parent.draft.pk
            at_end[line.parent.draft.pk].append(line.draft)
            if line in following:
                between[line.parent.draft.pk, following[line]].append(line.draft)
    fresh = {draft.pk for draft in new}
    for parent, children in at_end.items():
        from_start = range(positions.GAP, positions.GAP * (len(children) + 1), positions.GAP)
        places = from_start if parent in fresh else positions.at_end(parent, len(children))
        for draft, position in zip(children, places, strict=True):
            draft.position = position
    complete(log, drafts, plan.names, plan.into.institution)
    save_in_turns(log, drafts, {} if len(new) == len(drafts) else None)
    _move_up(log, between)


def _move_up(log: Log, between: dict[tuple[int, Unit | None], list[UnitDraft]]) -> None:
    """Each group has a gap of its own, so all are saved together, unless siblings must shift to widen one."""
    siblings = load_units(after.pk for _parent, after in between if after)
    placed: list[UnitDraft] = []
    for (parent_id, after), drafts in between.items():
        leaving = {draft.pk for draft in drafts}
        current = after and (siblings.get(after.pk) or reloaded(after))
        places, shifted = positions.make_room(parent_id, current, len(drafts), leaving=leaving)
        if shifted:
            save_units(log, placed)
            placed, siblings = [], {}
            places, shifted = positions.make_room(parent_id, after and reloaded(after), len(drafts), leaving=leaving)
        for draft, position in zip(drafts, places, strict=True):
            draft.position = position
        if shifted:
            save_units(log, [*drafts, *shifted])
        else:
            placed += drafts
    save_units(log, placed)
