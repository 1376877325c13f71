from collections.abc import Sequence

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from cataloguing.models import Unit
from cataloguing.selection import tops_of
from cataloguing.store import positions
from cataloguing.store.units import reloaded, save_units
from core.errors import Refused
from core.history.recording import changing
from core.rights import By, Right


def move_units(units: Sequence[Unit], to: Unit, *, by: By, after: Unit | None = None, first: bool = False) -> None:
    """Move branches into `to`, in the given order: behind its child `after`, in front of all, or else to the end."""
    with changing(by, gettext_noop("Moved"), Right.DESCRIBE, to.institution_id, str(units[0]) if units else "") as log:
        to, after, moving = reloaded(to), reloaded(after) if after else None, tops_of(units)
        if after and after.parent_id != to.pk:
            raise Refused(_("“%(title)s” has been moved in the meantime. Choose the place again.") % {"title": after})
        if after or first:
            places, shifted = positions.make_room(to.pk, after, len(moving), leaving={unit.pk for unit in moving})
        else:
            places, shifted = positions.at_end(to.pk, len(moving)), []
        drafts = [unit.draft() for unit in moving]
        for draft, position in zip(drafts, places, strict=True):
            draft.parent_id, draft.position = to.pk, position
        save_units(log, [*drafts, *shifted], None if shifted else {unit.pk: unit for unit in moving})
