"""Why a unit is not public, in words. The gate decides; this only explains."""

from typing import NamedTuple

from django.utils.formats import date_format
from django.utils.translation import gettext as _

from cataloguing.description.levels import Audience
from cataloguing.models import Unit
from cataloguing.visibility import gate
from cataloguing.visibility.closure import NEVER, as_date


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
