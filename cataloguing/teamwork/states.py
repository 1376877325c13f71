"""Reads the states of work: of the rows of a tree or table, of a collection, and of what waits for review."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from django.db.models import Count, Exists, OuterRef, QuerySet
from django.urls import reverse
from django.utils.translation import pgettext_lazy

from cataloguing.models import Unit
from cataloguing.models.teamwork import OPEN, Comment, Stage, WorkState
from cataloguing.models.unit import HISTORY_KIND, UnitQuerySet
from core.accounts.rights import By, Right, institutions_for
from core.db.bulk import among
from core.db.prepared import Prepared, Slot
from core.models import Proposal

NO_STAGE = "none"
"""How an address or a form asks for the units without a state."""
STAGE_CHOICES = [*Stage.choices, (NO_STAGE, pgettext_lazy("state of work", "none"))]


class WorkMarks(NamedTuple):
    stage: str = ""
    has_open_comments: bool = False
    has_proposal: bool = False


def marks_of(pks: Iterable[int]) -> dict[int, WorkMarks]:
    return {pk: WorkMarks(stage or "", *map(bool, flags)) for pk, stage, *flags in _marks(pks)}


@Prepared
def _marks(pks: Slot) -> QuerySet[Unit, tuple[int, str | None, bool, bool]]:
    has_open = Exists(Comment.objects.filter(OPEN, unit=OuterRef("pk")))
    proposals = Proposal.objects.filter(kind=HISTORY_KIND, object_id=OuterRef("pk"), owner=OuterRef("institution"))
    units: QuerySet[Unit] = Unit.stored.filter(pk__in=pks)
    return units.values_list("pk", "work_state__stage", has_open, Exists(proposals))


def stages_by_identifier(pks: Iterable[int]) -> dict[str, str]:
    """In words, for those of these units that have a state."""
    states = WorkState.objects.filter(unit__in=among(pks)).exclude(stage="")
    return {unit: str(Stage(stage).label) for unit, stage in states.values_list("unit__identifier", "stage")}


def units_at(*stages: str) -> tuple[int, ...]:
    """Of all institutions, for a reader to narrow their own units by."""
    return tuple(WorkState.objects.filter(stage__in=stages).values_list("unit", flat=True))


def at_stage(units: UnitQuerySet, stage: str) -> UnitQuerySet:
    """`stage` is one of `STAGE_CHOICES`."""
    if stage == NO_STAGE:
        return units.exclude(work_state__stage__in=Stage.values)
    return units.filter(work_state__stage=stage)


def counts_in(collection: Unit, size: int) -> list[tuple[str, str, int]]:
    """Each of `STAGE_CHOICES` with its number of units. `size` is the number of all."""
    states = WorkState.objects.filter(unit__collection=collection).exclude(stage="")
    counts = Counter(dict(states.values_list("stage").annotate(Count("pk"))))
    counts[NO_STAGE] = size - counts.total()
    return [(stage, str(label), counts[stage]) for stage, label in STAGE_CHOICES]


def units_to_review(by: By) -> UnitQuerySet:
    """Those marked “to review” that this account may mark as done."""
    return at_stage(Unit.objects.all(), Stage.TO_REVIEW).filter(institution__in=institutions_for(by, Right.PUBLISH))


def address_of_units_to_review(collection: Unit | None = None) -> str:
    """The table of those in one collection, or in all that the account may read."""
    if collection:
        return reverse("cataloguing:table", args=[collection.pk], query={"t_stage": Stage.TO_REVIEW})
    return reverse("cataloguing:search_table", query={"bearbeitungsstand": Stage.TO_REVIEW})
