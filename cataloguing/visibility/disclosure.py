"""Warns when a unit leaves a place that hid or closed it, by a move, an import or an undo."""

from django.utils.translation import gettext as _

from cataloguing.store.events import UnitsChanged
from cataloguing.visibility.closure import today
from core.history.recording import open_log


def warn_of_disclosure(event: UnitsChanged) -> None:
    moved = [new.pk for new, old in event.edits() if new.parent_id != old.parent_id]
    if not moved or not (log := open_log()):
        return
    day, places = today(), [(event.former_inheritances[pk], event.inheritances[pk]) for pk in moved]
    if any(new.hidden_until < day <= old.hidden_until for old, new in places):
        log.caution(_("Take care: what was hidden in its former place is public in the new one."))
    if any(new.closed_until < day <= old.closed_until for old, new in places):
        log.caution(_("Take care: the closure period of the former place no longer applies."))
