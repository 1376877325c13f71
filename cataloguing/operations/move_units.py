"""Moves branches to another place in the tree."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from cataloguing.tree.selection import subject_of, tops_of
from core.accounts.rights import By, Right
from core.errors import Refused
from core.history.recording import Log, changing


def move_units(units: Sequence[Unit], to: Unit, *, by: By, after: Unit | None = None, first: bool = False) -> None:
    """Move branches into `to`, in the given order: behind its child `after`, in front of all, or else to the end."""
    with _moving(units, by) as (log, moving):
        to, after = reloaded(to), reloaded(after) if after else None
        if after and after.parent_id != to.pk:
            raise Refused(_("“%(title)s” has been moved in the meantime. Choose the place again.") % {"title": after})
        place_units(log, moving, to.pk, after=after, first=first)


def move_beside(units: Sequence[Unit], neighbour: Unit, *, by: By, before: bool = False) -> None:
    with _moving(units, by) as (log, moving):
        _place_beside(log, moving, reloaded(neighbour), before=before)


def shift_units(units: Sequence[Unit], *, by: By, down: bool) -> bool:
    """Move each of these siblings one place. False if all are at the end already."""
    has_moved = False
    with _moving(units, by) as (log, moving):
        runs = _adjacent_runs(in_sibling_order(moving))
        for run in reversed(runs) if down else runs:
            run = in_sibling_order(tops_of(run))  # an earlier run may have pushed them along
            ahead = Unit.stored.siblings_after(run[-1]) if down else Unit.stored.siblings_before(run[0])
            if neighbour := ahead.first():
                _place_beside(log, run, neighbour, before=not down)
                has_moved = True
    return has_moved


def indent_units(units: Sequence[Unit], *, by: By) -> None:
    """Move siblings to the end of the sibling in front of them."""
    with _moving(units, by) as (log, moving):
        moving = in_sibling_order(moving)
        if not (previous := Unit.stored.siblings_before(moving[0]).first()):
            raise Refused(_("No unit stands in front of “%(title)s” that it could go into.") % {"title": moving[0]})
        place_units(log, moving, previous.pk)


def outdent_units(units: Sequence[Unit], *, by: By) -> None:
    """Move siblings out of their parent, to right behind it."""
    with _moving(units, by) as (log, moving):
        moving = in_sibling_order(moving)
        parent = Unit.stored.get(pk=moving[0].parent_id or 0)
        if parent.parent_id is None:
            raise Refused(_("“%(title)s” lies directly in the collection already.") % {"title": moving[0]})
        place_units(log, moving, parent.parent_id, after=parent)


def in_sibling_order(units: Sequence[Unit]) -> list[Unit]:
    if any(unit.parent_id is None for unit in units):
        raise Refused(_("Select units inside the collection, not the collection itself."))
    if len({unit.parent_id for unit in units}) > 1:
        raise Refused(_("Select units that lie in the same unit, or use “Move to …”."))
    return sorted(units, key=lambda unit: (unit.position, unit.pk))


def place_units(
    log: Log, moving: Sequence[Unit], parent_id: int, *, after: Unit | None = None, first: bool = False
) -> None:
    """The units must have been read inside this change set."""
    leaving = {unit.pk for unit in moving}
    if after and after.pk in leaving:
        staying = (pk for pk in Unit.stored.siblings_before(after).values_list("pk", flat=True) if pk not in leaving)
        after = Unit.stored.filter(pk=next(staying, 0)).first()
        first = after is None
    if _stand_there(moving, parent_id, after, first=first):
        return
    if after or first:
        places, shifted = positions.make_room(parent_id, after, len(moving), leaving=leaving)
    else:
        places, shifted = positions.at_end(parent_id, len(moving)), []
    drafts = [unit.draft() for unit in moving]
    for draft, position in zip(drafts, places, strict=True):
        draft.parent_id, draft.position = parent_id, position
    save_units(log, [*drafts, *shifted], None if shifted else {unit.pk: unit for unit in moving})


@contextmanager
def _moving(units: Sequence[Unit], by: By) -> Iterator[tuple[Log, list[Unit]]]:
    subject = subject_of(units)
    with changing(by, gettext_noop("Moved"), Right.DESCRIBE, units[0].institution_id, subject) as log:
        yield log, tops_of(units)


def _adjacent_runs(siblings: Sequence[Unit]) -> list[list[Unit]]:
    first, last = siblings[0], siblings[-1]
    between = Unit.stored.children_of(first.parent_id).filter(position__range=(first.position, last.position))
    chosen = {unit.pk: unit for unit in siblings}
    runs = groupby(between.values_list("pk", flat=True), key=chosen.__contains__)
    return [[chosen[pk] for pk in pks] for is_chosen, pks in runs if is_chosen]


def _place_beside(log: Log, moving: Sequence[Unit], neighbour: Unit, *, before: bool) -> None:
    if neighbour.parent_id is None:
        raise Refused(_("Nothing can stand beside a collection. Choose a place inside it."))
    after = Unit.stored.siblings_before(neighbour).first() if before else neighbour
    place_units(log, moving, neighbour.parent_id, after=after, first=after is None)


def _stand_there(moving: Sequence[Unit], parent_id: int, after: Unit | None, *, first: bool) -> bool:
    if any(unit.parent_id != parent_id for unit in moving):
        return False
    siblings, pks = Unit.stored.children_of(parent_id), [unit.pk for unit in moving]
    if after:
        siblings = Unit.stored.siblings_after(after)
    elif not first:
        siblings, pks = siblings.reverse(), pks[::-1]
    return list(siblings.values_list("pk", flat=True)[: len(pks)]) == pks
