"""Moves branches to another place in the tree."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby, takewhile

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.review.own_version import OwnVersion
from cataloguing.stacks.contents import stating
from cataloguing.stacks.locations import at_present_places
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from cataloguing.tree.selection import branch_pks, subject_of, tops_of
from core.accounts.rights import By, Right
from core.db.bulk import among
from core.errors import Refused
from core.history.recording import Log, changing


def move_units(units: Sequence[Unit], to: Unit, *, by: By, after: Unit | None = None, first: bool = False) -> None:
    """Move branches into `to`, in the given order: behind its child `after`, in front of all, or else to the end."""
    with _moving(units, by) as (log, moving):
        to, after = reloaded(to), _current(log, after) if after else None
        if after and after.parent_id != to.pk:
            raise Refused(_("“%(title)s” has been moved in the meantime. Choose the place again.") % {"title": after})
        place_units(log, moving, to.pk, after=after, first=first)


def move_beside(units: Sequence[Unit], neighbour: Unit, *, by: By, before: bool = False) -> None:
    with _moving(units, by) as (log, moving):
        _place_beside(log, moving, _current(log, neighbour), before=before)


def shift_units(units: Sequence[Unit], *, by: By, down: bool) -> bool:
    """Move each of these siblings one place. False if all are at the end already."""
    has_moved = False
    with _moving(units, by) as (log, moving):
        runs = _adjacent_runs(in_sibling_order(moving), OwnVersion(by))
        for run in reversed(runs) if down else runs:
            own = OwnVersion(by)
            run = in_sibling_order(tops_of(run, own))  # an earlier run may have pushed them along
            if neighbour := own.first_of(own.after(run[-1], most=1) if down else own.before(run[0], most=1)):
                _place_beside(log, run, neighbour, before=not down)
                has_moved = True
    return has_moved


def indent_units(units: Sequence[Unit], *, by: By) -> None:
    """Move siblings to the end of the sibling in front of them."""
    with _moving(units, by) as (log, moving):
        moving, own = in_sibling_order(moving), OwnVersion(by)
        if not (previous := own.first_of(own.before(moving[0], most=1))):
            raise Refused(_("No unit stands in front of “%(title)s” that it could go into.") % {"title": moving[0]})
        place_units(log, moving, previous.pk)


def outdent_units(units: Sequence[Unit], *, by: By) -> None:
    """Move siblings out of their parent, to right behind it."""
    with _moving(units, by) as (log, moving):
        moving = in_sibling_order(moving)
        parent = OwnVersion(by).of(Unit.stored.get(pk=moving[0].parent_id or 0))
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
    leaving, own = {unit.pk for unit in moving}, OwnVersion(log.by)
    if after and after.pk in leaving:
        after = own.first_of(place for place in own.before(after) if place.pk not in leaving)
        first = after is None
    if _stand_there(moving, parent_id, after, own, first=first):
        return
    if after or first:
        places, shifted = positions.make_room(parent_id, after, len(moving), leaving=leaving, own=own)
    else:
        places, shifted = positions.at_end(parent_id, len(moving), own), []
    drafts = [unit.draft() for unit in moving]
    for draft, position in zip(drafts, places, strict=True):
        draft.parent_id, draft.position = parent_id, position
    if relocated := _relocated_by_handing_over(moving, parent_id):
        by_pk = {draft.pk: draft for draft in (*drafts, *shifted)}
        for unit in relocated:
            by_pk.setdefault(unit.pk, unit.draft()).description["location"] = unit.description["location"]
        save_units(log, list(by_pk.values()))
    else:
        save_units(log, [*drafts, *shifted], None if shifted else {unit.pk: unit for unit in moving})


def _relocated_by_handing_over(moving: Sequence[Unit], parent_id: int) -> list[Unit]:
    """Those whose `location` has followed its box. In another institution it would fall back to the stored text."""
    leaving = [unit for unit in moving if unit.parent_id != parent_id]
    if not leaving or not Unit.stored.filter(pk=parent_id).exclude(institution=leaving[0].institution_id).exists():
        return []
    located = stating("location", Unit.objects.filter(pk__in=among(branch_pks(leaving))))
    return [unit for unit in at_present_places(located) if unit.follows_box]


@contextmanager
def _moving(units: Sequence[Unit], by: By) -> Iterator[tuple[Log, list[Unit]]]:
    subject = subject_of(units)
    with changing(by, gettext_noop("Moved"), Right.DESCRIBE, units[0].institution_id, subject) as log:
        yield log, tops_of(units, OwnVersion(by))


def _current(log: Log, unit: Unit) -> Unit:
    return OwnVersion(log.by).of(reloaded(unit))


def _adjacent_runs(siblings: Sequence[Unit], own: OwnVersion) -> list[list[Unit]]:
    first, last = siblings[0], siblings[-1]
    following = takewhile(lambda place: place.position <= last.position, own.after(first))
    chosen = {unit.pk: unit for unit in siblings}
    runs = groupby([first.pk, *(place.pk for place in following)], key=chosen.__contains__)
    return [[chosen[pk] for pk in pks] for is_chosen, pks in runs if is_chosen]


def _place_beside(log: Log, moving: Sequence[Unit], neighbour: Unit, *, before: bool) -> None:
    if neighbour.parent_id is None:
        raise Refused(_("Nothing can stand beside a collection. Choose a place inside it."))
    own = OwnVersion(log.by)
    after = own.first_of(own.before(neighbour, most=1)) if before else neighbour
    place_units(log, moving, neighbour.parent_id, after=after, first=after is None)


def _stand_there(moving: Sequence[Unit], parent_id: int, after: Unit | None, own: OwnVersion, *, first: bool) -> bool:
    if any(unit.parent_id != parent_id for unit in moving):
        return False
    pks, is_last = [unit.pk for unit in moving], not (after or first)
    places = own.after(after, most=len(pks)) if after else own.children(parent_id, backwards=is_last, most=len(pks))
    return [place.pk for place in places] == (pks[::-1] if is_last else pks)
