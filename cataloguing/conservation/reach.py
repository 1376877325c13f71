"""Which conservation notes hold for a unit: its own, those of the units above it, and those of its boxes."""

from django.db.models import Q, QuerySet

from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Shelving
from cataloguing.tree.walking import pks_on
from core.db.prepared import Prepared, Slot


def notes_for(path: str) -> list[ConservationNote]:
    """For the unit at the end of this path: its own open notes, and the others that keep it from being issued."""
    line = pks_on(path)
    return _open_notes(line[-1], line)


@Prepared
def _open_notes(unit: Slot, line: Slot) -> QuerySet[ConservationNote]:
    """The boxes are those of `boxes_of`, found within the one query that a unit's page can spare."""
    nearest = Shelving.objects.filter(unit__in=line).order_by("-unit__path").values("unit")[:1]
    boxes = Shelving.objects.filter(unit=nearest).values("box")
    passed_down = Q(bars_issue=True) & (Q(unit__in=line) | Q(box__in=boxes))
    notes = ConservationNote.objects.filter(Q(unit=unit) | passed_down, done_on=None)
    return notes.select_related("unit", "box").defer("unit__description").order_by("-urgency", "pk")
