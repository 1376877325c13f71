"""Puts siblings into a new unit."""

from collections.abc import Sequence

from django.utils.translation import gettext_noop

from cataloguing.description.cleaning import Typed
from cataloguing.description.levels import RANK, Audience, Level
from cataloguing.models import Unit
from cataloguing.operations.add_units import add_unit
from cataloguing.operations.move_units import in_sibling_order, place_units
from cataloguing.review.own_version import OwnVersion
from cataloguing.tree.selection import subject_of, tops_of
from core.accounts.rights import By, Right
from core.history.recording import changing


def group_units(units: Sequence[Unit], description: Typed, *, by: By) -> Unit:
    """Put siblings into a new file that takes the place of the first. Nothing becomes more or less public by it."""
    subject = subject_of(units)
    with changing(by, gettext_noop("Grouped"), Right.DESCRIBE, units[0].institution_id, subject) as log:
        own = OwnVersion(by)
        members = in_sibling_order(tops_of(units, own))
        parent = own.of(Unit.stored.get(pk=members[0].parent_id or 0))
        audience = None if own.are_any_for_the_public(members) else Audience.INTERNAL
        group = add_unit(parent, _level_for(members, parent), description, by=by, after=members[0], audience=audience)
        place_units(log, tops_of(members, OwnVersion(by)), group.pk)
    return group


def _level_for(members: Sequence[Unit], parent: Unit) -> str:
    """A file, unless the rules of the tree call for another level."""
    highest = min(Level.FILE, *(member.level for member in members), key=RANK.__getitem__)
    return max(highest, parent.level, key=RANK.__getitem__)
