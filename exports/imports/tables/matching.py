"""Matches rows to existing units, and finds what those were like when the table was exported."""

import re
from collections import defaultdict

from django.db.models import Max
from django.utils.translation import gettext as _

from authority.description.headings import successors_of
from authority.models.record import HISTORY_KIND as RECORD
from cataloguing.description.proposals import with_current_links
from cataloguing.models import Unit
from cataloguing.models.unit import HISTORY_KIND as UNIT
from cataloguing.stacks.contents import boxes_of
from cataloguing.stacks.locations import at_present_places
from cataloguing.store.rows import draft_of, state_of
from cataloguing.tracked.boxes import BOXES
from core.db.bulk import among
from core.history.kinds import State
from core.models import Change
from exports.imports.tables.lines import PlannedRow
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse

_STAMP = re.compile(r"S(\d{1,17})")


def present_stamp() -> str:
    """Names the latest entry of the history, from which any later edit can be traced back."""
    return f"S{Change.objects.aggregate(last=Max('pk'))['last'] or 0}"


def stamps_of(table: Table) -> dict[int, int]:
    cells = (cell for source in table.used_as(ColumnUse.STAMP)[:1] for cell in enumerate(source.cells))
    return {index: int(match[1]) for index, cell in cells if (match := _STAMP.fullmatch(cell))}


def match_rows(table: Table, top: PlannedRow, into: Unit) -> list[PlannedRow]:
    """A line for each row, except those of units that have been deleted since the export."""
    lines = [PlannedRow.new(index, number) for index, number in enumerate(table.numbers)]
    if not (source := table.first_used_as(ColumnUse.KEY)):
        return lines
    keys, stamps = source.cells, stamps_of(table)
    _check_unique(table, source)
    named = Unit.objects.filter(identifier__in=among(filter(str.isprintable, set(keys))))
    units = {unit.identifier: unit for unit in at_present_places(named)}
    deleted = _deleted_since(min(stamps.values()), into) if stamps else set()
    is_from_here = bool(deleted & set(keys)) or any(unit.is_within(into) for unit in units.values())
    kept = []
    for index, (line, key) in enumerate(zip(lines, keys, strict=True)):
        unit = units.get(key)
        if unit and unit.is_within(into):
            line = top if unit.pk == into.pk else PlannedRow.of(unit)
            line.index, line.number = index, table.numbers[index]
        elif unit and (index in stamps or unit.collection_id == into.collection_id):
            message = _(
                "The unit %(identifier)s lies outside “%(title)s”. Import the table where it was exported; for a "
                "copy, delete the column “Exportstand”."
            )
            table.refuse(message % {"identifier": key, "title": into}, line.number, source)
        elif key in deleted:
            table.warn(_("This unit has been deleted since the export. The row is left out."), line.number, source)
            continue
        elif key and index in stamps and is_from_here:
            message = _("No unit has the identifier %(identifier)s. For a new unit, empty this cell.")
            table.refuse(message % {"identifier": key}, line.number, source)
        kept.append(line)
    _trace_back([line for line in kept if line.unit], stamps)
    _note_moved_boxes(kept, stamps)
    return kept


def records_changed_since(stamps: dict[int, int]) -> set[int]:
    if not stamps:
        return set()
    changed = set(Change.objects.filter(kind=RECORD, pk__gt=min(stamps.values())).values_list("object_id", flat=True))
    return changed | set(successors_of(changed).values())


def _check_unique(table: Table, source: SourceColumn) -> None:
    seen: dict[str, int] = {}
    for number, key in zip(table.numbers, source.cells, strict=True):
        if key and seen.setdefault(key, number) != number:
            message = _("Row %(row)s has the identifier %(identifier)s too. For a new unit, empty this cell.")
            table.refuse(message % {"row": seen[key], "identifier": key}, number, source)


def _deleted_since(stamp: int, into: Unit) -> set[str]:
    changes = Change.objects.filter(kind=UNIT, action=Change.Action.DELETE, scope=into.collection_id, pk__gt=stamp)
    return {before["identifier"] for before in changes.values_list("before", flat=True).iterator() if before}


def _trace_back(lines: list[PlannedRow], stamps: dict[int, int]) -> None:
    """Sets `exported` where a unit has changed since its row was exported."""
    stamp_of = {line.draft.pk: stamps[line.index] for line in lines if line.index is not None and line.index in stamps}
    changes = Change.objects.filter(kind=UNIT, object_id__in=among(stamp_of), pk__gt=min(stamps.values(), default=0))
    former: dict[int, State] = defaultdict(dict)
    for pk, unit, before in changes.order_by("-pk").values_list("pk", "object_id", "before"):
        if before and pk > stamp_of[unit]:
            former[unit] |= before
    drafts = []
    for line in lines:
        if line.draft.pk in former:
            state = state_of(line.draft) | former[line.draft.pk]
            line.exported = draft_of(line.draft.pk, {key: value for key, value in state.items() if value is not None})
            drafts.append(line.exported)
    for draft, current in zip(drafts, with_current_links([draft.description for draft in drafts]), strict=True):
        draft.description = current


def _note_moved_boxes(lines: list[PlannedRow], stamps: dict[int, int]) -> None:
    """Sets `former_places` where a unit's box has changed since its row was exported."""
    stamped = [(line, line.unit, stamps[line.index]) for line in lines if line.unit and line.index in stamps]
    located = [(line, unit, stamp) for line, unit, stamp in stamped if "location" in unit.description]
    if not located:
        return
    changes = Change.objects.filter(kind=BOXES.name, pk__gt=min(stamps.values())).order_by("pk")
    latest, boxes = dict(changes.values_list("object_id", "pk")), boxes_of([unit for _line, unit, _stamp in located])
    for line, unit, stamp in located:
        moved = (box for box in boxes[unit.pk] if latest.get(box.pk, 0) > stamp)
        line.former_places = [text for box in moved for text in box.former_places]
