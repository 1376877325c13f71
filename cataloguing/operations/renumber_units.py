"""Gives units new shelfmarks by a pattern."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from cataloguing.arranging.shelfmarks import Series, clean_pattern, series_of
from cataloguing.description.levels import DOCUMENT_LEVELS
from cataloguing.models import Unit, UnitDraft
from cataloguing.operations.set_shelfmark_pattern import set_shelfmark_pattern
from cataloguing.review.own_version import OwnVersion
from cataloguing.store.turns import hold_units, save_in_turns
from cataloguing.store.units import load_units, reloaded
from cataloguing.tree.selection import subject_of, tops_of
from core.accounts.rights import By, Right
from core.db.bulk import chunks
from core.elements.declaration import INTERNAL, as_statement
from core.history.staging import changing_in_turns
from core.progress import Progress, no_progress
from core.text.folding import sort_key

FORMER_SHELFMARK = "Frühere Signatur"


class Reach(models.TextChoices):
    SELECTED = "selected", _("the selected units")
    CHILDREN = "children", _("the units directly below them")
    BRANCH = "branch", _("all files and items below them")


class Renumbering(NamedTuple):
    unit: Unit
    shelfmark: str


def renumber_units(
    units: Sequence[Unit],
    pattern: str,
    *,
    by: By,
    reach: str = Reach.SELECTED,
    start: int = 1,
    keep_old: bool = True,
    remember: bool = False,
    progress: Progress = no_progress,
) -> int:
    """Gives the number of shelfmarks that changed. With `remember`, the pattern becomes the collection's."""
    subject, institution_id = subject_of(units), units[0].institution_id
    with changing_in_turns(by, gettext_noop("Renumbered"), Right.DESCRIBE, institution_id, subject, progress) as log:
        pks = reached_by(units, reach, by)
        hold_units(log, pks)
        with log.aside():
            plan = [step for step in _plan(pks, pattern, start, by) if step.shelfmark != step.unit.shelfmark]
            drafts = [_renumbered(*step, keep_old) for step in plan]
        save_in_turns(log, drafts, {step.unit.pk: step.unit for step in plan})
        if remember:
            set_shelfmark_pattern(units[0], pattern, by=by)
    return len(plan)


def plan_renumbering(units: Sequence[Unit], pattern: str, reach: str, start: int, *, by: By) -> list[Renumbering]:
    return _plan(reached_by(units, reach, by), pattern, start, by)


def _plan(pks: Sequence[int], pattern: str, start: int, by: By) -> list[Renumbering]:
    """Counting starts anew wherever the rest of the shelfmark differs, as it does with `{Oben}`."""
    own = OwnVersion(by)
    pattern, stored = clean_pattern(pattern), own.load(pks)
    reached = [stored[pk] for pk in pks if pk in stored]
    above = own.load({pk for unit in reached for pk in own.line(unit.path)[:-1]})
    shelfmarks = {pk: unit.shelfmark for pk, unit in above.items()}
    used = Counter[Series]()
    plan = []
    for unit in reached:
        series = series_of(pattern, [shelfmarks[pk] for pk in own.line(unit.path)[:-1]] or [""])
        shelfmarks[unit.pk] = series.shelfmark(start + used[series])
        used[series] += 1
        plan.append(Renumbering(unit, shelfmarks[unit.pk]))
    return plan


def clashes(plan: Sequence[Renumbering]) -> list[str]:
    """Planned shelfmarks that other units of the same collection have and keep."""
    planned, renumbered = {(sort_key(s), unit.collection_id) for unit, s in plan}, {step.unit.pk for step in plan}
    return [
        shelfmark
        for chunk in chunks(sorted({key for key, _collection in planned}))
        for pk, shelfmark, key, collection in Unit.objects.filter(shelfmark_key__in=chunk)
        .order_by("shelfmark_key")
        .values_list("pk", "shelfmark", "shelfmark_key", "collection")
        if (key, collection) in planned and pk not in renumbered
    ]


def reached_by(units: Sequence[Unit], reach: str, by: By) -> list[int]:
    """The keys of the units that get a number, in its order."""
    if Reach(reach) is Reach.SELECTED:
        current = load_units(unit.pk for unit in units)
        return [(current.get(unit.pk) or reloaded(unit)).pk for unit in dict.fromkeys(units)]
    own = OwnVersion(by)
    if reach == Reach.CHILDREN:
        return [pk for top in tops_of(units, own) for pk in own.child_pks(top.pk)]
    order = [pk for top in tops_of(units, own) for pk in own.document_order(top)[1:]]
    levels = own.levels(order)
    return [pk for pk in order if levels.get(pk) in DOCUMENT_LEVELS]


def _renumbered(unit: Unit, shelfmark: str, keep_old: bool) -> UnitDraft:
    """An internal shelfmark stays internal, as the new one and as a former one."""
    draft = unit.draft()
    old, *further = unit.description.get("shelfmark") or [{}]
    marks = {INTERNAL: True} if old.get(INTERNAL) else {}
    source_id, isil = ({part: old[part]} if part in old else {} for part in ("source_id", "isil"))
    draft.description["shelfmark"] = [as_statement({"text": shelfmark} | source_id | marks), *further]
    former = as_statement({"text": unit.shelfmark, "kind": FORMER_SHELFMARK} | isil | marks)
    others = unit.description.get("identifiers", [])
    if keep_old and unit.shelfmark and former not in others:
        draft.description["identifiers"] = [*others, former]
    return draft
