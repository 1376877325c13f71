"""Gives units new shelfmarks by a pattern."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from django.db import models
from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from cataloguing.arranging.shelfmarks import Series, clean_pattern, series_of
from cataloguing.description.levels import Level
from cataloguing.models import Unit, UnitDraft
from cataloguing.operations.set_shelfmark_pattern import set_shelfmark_pattern
from cataloguing.store.units import load_units, reloaded, save_units
from cataloguing.tree.selection import subject_of, tops_of
from cataloguing.tree.walking import pks_on
from core.accounts.rights import By, Right
from core.db.bulk import chunks
from core.elements.declaration import INTERNAL, as_statement
from core.history.recording import changing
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
) -> int:
    """Gives the number of shelfmarks that changed. With `remember`, the pattern becomes the collection's."""
    subject = subject_of(units)
    with changing(by, gettext_noop("Renumbered"), Right.DESCRIBE, units[0].institution_id, subject) as log:
        plan = [
            step for step in plan_renumbering(units, pattern, reach, start) if step.shelfmark != step.unit.shelfmark
        ]
        save_units(log, [_renumbered(*step, keep_old) for step in plan], {step.unit.pk: step.unit for step in plan})
        if remember:
            set_shelfmark_pattern(units[0], pattern, by=by)
    return len(plan)


def plan_renumbering(units: Sequence[Unit], pattern: str, reach: str, start: int) -> list[Renumbering]:
    """Counting starts anew wherever the rest of the shelfmark differs, as it does with `{Oben}`."""
    pattern, reached = clean_pattern(pattern), _reached(units, Reach(reach))
    above = load_units({pk for unit in reached for pk in pks_on(unit.path)[:-1]})
    shelfmarks = {pk: unit.shelfmark for pk, unit in above.items()}
    used = Counter[Series]()
    plan = []
    for unit in reached:
        series = series_of(pattern, [shelfmarks[pk] for pk in pks_on(unit.path)[:-1]] or [""])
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


def _reached(units: Sequence[Unit], reach: Reach) -> list[Unit]:
    if reach is Reach.SELECTED:
        current = load_units(unit.pk for unit in units)
        return [current.get(unit.pk) or reloaded(unit) for unit in dict.fromkeys(units)]
    if reach is Reach.CHILDREN:
        return [child for top in tops_of(units) for child in Unit.objects.children_of(top.pk)]
    order = [pk for top in tops_of(units) for pk in Unit.objects.document_order(top)[1:]]
    below = load_units(order)
    return [below[pk] for pk in order if below[pk].level in (Level.FILE, Level.ITEM)]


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
