"""Moving boxes, and giving them a size. Neither reads or writes a unit.

`seen` holds, by each box's key, the value that was on show. If a colleague has changed it since, nothing is written.
"""

from collections.abc import Callable, Mapping

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models.stacks import Box
from cataloguing.operations.edit_storage_places import present_place
from cataloguing.stacks.locations import remember_place
from cataloguing.stacks.places import Places
from cataloguing.stacks.sizes import centimetres, checked_width
from cataloguing.tracked.boxes import BOXES
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Conflict, Refused
from core.history.recording import Log, changing
from core.text.shortening import some_lines

MOST_BOXES = 2000


def move_boxes(institution_id: int, seen: Mapping[int, int | None], place: int | None, *, by: By) -> list[Box]:
    """To None, they have no place. The answer leaves out those that stood there already."""
    with changing(by, gettext_noop("Boxes moved"), Right.DESCRIBE, institution_id) as log:
        places = Places(institution_id)
        if place:
            present_place(places, place)
        boxes = [box for box in _present(institution_id, seen) if box.place_id != place]
        stale = [box for box in boxes if box.place_id != seen[box.pk]]
        _refuse_stale(stale, lambda box: places.text(box.place_id) or _("without a place"))
        for box in boxes:
            if box.place_id:
                remember_place(box, places.text(box.place_id))
            box.place_id = place
        _save(log, boxes)
    return boxes


def size_boxes(institution_id: int, seen: Mapping[int, int | None], width: int | None, *, by: By) -> list[Box]:
    """`width` is in millimetres."""
    if width is not None:
        checked_width(width)
    with changing(by, gettext_noop("Size of boxes set"), Right.DESCRIBE, institution_id) as log:
        boxes = [box for box in _present(institution_id, seen) if box.width != width]
        stale = [box for box in boxes if box.width != seen[box.pk]]
        _refuse_stale(stale, lambda box: f"{centimetres(box.width)} cm" if box.width else _("without a size"))
        for box in boxes:
            box.width = width
        _save(log, boxes)
    return boxes


def refuse_too_many(count: int) -> None:
    if count > MOST_BOXES:
        raise Refused(_("One step takes at most %(most)s boxes. Narrow the list down.") % {"most": MOST_BOXES})


def _present(institution_id: int, seen: Mapping[int, int | None]) -> list[Box]:
    refuse_too_many(len(seen))
    boxes = list(Box.objects.filter(institution=institution_id, pk__in=among(seen.keys())).order_by("pk"))
    if len(boxes) < len(seen):
        raise Refused(_("One of these boxes no longer exists. Open the list again."))
    return boxes


def _refuse_stale(boxes: list[Box], now: Callable[[Box], str]) -> None:
    if not boxes:
        return
    message = _("Nothing was saved, because someone has changed this meanwhile. Confirm again to overrule it:")
    raise Conflict(message, some_lines([f"{box}: {now(box)}" for box in boxes]))


def _save(log: Log, boxes: list[Box]) -> None:
    BOXES.save(log, *boxes)
    names = [str(box) for box in boxes[:3]] + ["…"] * (len(boxes) > 3)
    log.change_set.subject = ", ".join(names)[:200]
