"""Which conservation notes hold for a unit: its own, those of the units above it, and those of its boxes."""

from collections.abc import Mapping, Sequence

from django.db.models import Q, QuerySet

from cataloguing.models import Unit
from cataloguing.models.conservation import ConservationNote
from cataloguing.models.stacks import Shelving
from cataloguing.stacks.contents import shelvings_at
from cataloguing.tracked.conservation import CONSERVATION_NOTES
from cataloguing.tree.walking import pks_on
from core.db.prepared import Prepared, Slot
from core.models import Change


def notes_for(path: str) -> list[ConservationNote]:
    """For the unit at the end of this path: its own open notes, and the others that keep it from being issued."""
    line = pks_on(path)
    return _open_notes(line[-1], line)


def barred_among(paths: Mapping[int, str]) -> set[int]:
    """Of the units with these keys and paths, those that are not to be issued. It takes one query if none is."""
    lines = {pk: pks_on(path) for pk, path in paths.items()}
    marks = _marks_along({pk for line in lines.values() for pk in line})
    units, boxes = {unit for unit, _box in marks if unit}, {box for _unit, box in marks if box}
    shelvings = shelvings_at(paths) if boxes else {}
    in_boxes = {pk for pk, found in shelvings.items() if any(one.box_id in boxes for one in found)}
    return in_boxes | {pk for pk, line in lines.items() if not units.isdisjoint(line)}


def had_a_mark(units: Sequence[int]) -> bool:
    """Whether one of these is marked itself, or has gone to the trash with a mark."""
    if ConservationNote.objects.filter(unit__in=units, bars_issue=True, done_on=None).exists():
        return True
    gone = set(units) - set(Unit.stored.filter(pk__in=units).values_list("pk", flat=True))
    notes = Change.objects.filter(
        kind=CONSERVATION_NOTES.name, action=Change.Action.DELETE, part_of__in=gone, head=None
    )
    return any(note.before.get("bars_issue") and not note.before.get("done_on") for note in notes)


@Prepared
def _marks_along(units: Slot) -> QuerySet[ConservationNote, tuple[int | None, int | None]]:
    boxes = Shelving.objects.filter(unit__in=units).values("box")
    notes = ConservationNote.objects.filter(Q(unit__in=units) | Q(box__in=boxes), bars_issue=True, done_on=None)
    return notes.values_list("unit", "box")


@Prepared
def _open_notes(unit: Slot, line: Slot) -> QuerySet[ConservationNote]:
    """The boxes are those of `boxes_of`, found within the one query that a unit's page can spare."""
    nearest = Shelving.objects.filter(unit__in=line).order_by("-unit__path").values("unit")[:1]
    boxes = Shelving.objects.filter(unit=nearest).values("box")
    passed_down = Q(bars_issue=True) & (Q(unit__in=line) | Q(box__in=boxes))
    notes = ConservationNote.objects.filter(Q(unit=unit) | passed_down, done_on=None)
    return notes.select_related("unit", "box").defer("unit__description").order_by("-urgency", "pk")
