"""Explains why a unit is internal, hidden or closed, in badges and in words. The gate decides."""

from collections.abc import Iterable
from typing import NamedTuple

from django.db import models
from django.db.models import Q, QuerySet
from django.utils.formats import date_format
from django.utils.translation import gettext as _
from django.utils.translation import pgettext_lazy

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.store.inherited import own_values_of
from cataloguing.tree.walking import pks_on
from cataloguing.visibility import gate
from cataloguing.visibility.closure import NEVER, as_date, today
from core.db.prepared import Prepared, Slot


class RestrictionKind(models.TextChoices):
    INTERNAL = "internal", pgettext_lazy("badge", "internal")
    HIDDEN = "hidden", pgettext_lazy("badge", "hidden")
    CLOSED = "closed", pgettext_lazy("badge", "closed")


class Restriction(NamedTuple):
    kind: RestrictionKind
    is_inherited: bool


def restrictions_on(paths: Iterable[str]) -> dict[str, list[Restriction]]:
    """For the unit at the end of each path, its own restrictions and those of the units above it."""
    lines, day = {path: pks_on(path) for path in paths}, today()
    restricted = _restricted_among({pk for line in lines.values() for pk in line}, day)
    own = {unit.pk: _own_kinds(unit, day) for unit in restricted}
    return {path: _along([own.get(pk, set()) for pk in line]) for path, line in lines.items()}


@Prepared
def _restricted_among(pks: Slot, day: Slot) -> QuerySet[Unit]:
    return Unit.stored.filter(Q(own_hidden_until__gte=day) | Q(own_closed_until__gte=day), pk__in=pks)


def _own_kinds(unit: Unit, day: int) -> set[RestrictionKind]:
    kinds = {RestrictionKind.INTERNAL} if unit.audience == Audience.INTERNAL else set()
    if unit.own_closed_until >= day:
        if_published = unit.draft()
        if_published.audience = Audience.EXTERNAL
        kinds.add(
            RestrictionKind.HIDDEN if own_values_of(if_published).own_hidden_until >= day else RestrictionKind.CLOSED
        )
    return kinds


def _along(line: list[set[RestrictionKind]]) -> list[Restriction]:
    """A closure that hides also closes, so that word is enough."""
    kinds = set[RestrictionKind]().union(*line)
    if RestrictionKind.HIDDEN in kinds:
        kinds.discard(RestrictionKind.CLOSED)
    return [Restriction(kind, kind not in line[-1]) for kind in RestrictionKind if kind in kinds]


class HidingReason(NamedTuple):
    unit: Unit
    reason: str
    """Continues a sentence that starts with the unit."""


def hiding_reasons(unit: Unit) -> list[HidingReason]:
    """What hides this unit, from the collection down."""
    line = [] if gate.is_public(unit.hidden_until) else [*unit.ancestors(), unit]
    return [HidingReason(step, _reason(step)) for step in line if not gate.is_public(step.own_hidden_until)]


def _reason(unit: Unit) -> str:
    if unit.audience == Audience.INTERNAL:
        return _("is internal.")
    if unit.own_hidden_until == NEVER:
        return _("is hidden by a closure period without a known end.")
    return _("is hidden by a closure period until %(day)s.") % {"day": date_format(as_date(unit.own_hidden_until))}
