"""Warns when a write makes public what its author may not have meant to."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from cataloguing.models import Unit
from cataloguing.store.events import UnitsChanged
from cataloguing.visibility.closure import today
from cataloguing.visibility.closure_words import unenforced_closure_in
from core.db.bulk import chunks
from core.db.turns import is_many
from core.history.recording import open_log


def warn_of_disclosure(event: UnitsChanged) -> None:
    """A unit leaves a place that hid or closed it, by a move, an import or an undo."""
    moved = [new.pk for new, old in event.edits() if new.parent_id != old.parent_id]
    if not moved or not (log := open_log()):
        return
    day, places = today(), [(event.former_inheritances[pk], event.inheritances[pk]) for pk in moved]
    if any(new.hidden_until < day <= old.hidden_until for old, new in places):
        log.caution(_("Take care: what was hidden in its former place is public in the new one."))
    if any(new.closed_until < day <= old.closed_until for old, new in places):
        log.caution(_("Take care: the closure period of the former place no longer applies."))


def warn_of_closure_words(event: UnitsChanged) -> None:
    """An import has told of them in its preview."""
    if not (log := open_log()) or log.is_import:
        return
    if any(_speaks_of_a_closure(event)):
        text = _(
            "Take care: a unit whose text speaks of a closure is public now. The text alone closes and hides nothing: "
            "make it internal, or give it a closure period. The tab “Deliver” lists all such units."
        )
        log.caution(text)


def _speaks_of_a_closure(event: UnitsChanged) -> Iterator[bool]:
    """For each public unit that was saved or has come out with one above it: whether it newly does so in public."""
    day, former = today(), event.former_inheritances
    public = {pk: now for pk, now in event.inheritances.items() if now.hidden_until < day}
    were_public = {pk for pk in public.keys() & former.keys() if former[pk].hidden_until < day}
    for draft in (draft for draft in event.saved if draft.pk in public):
        if unenforced_closure_in(draft.description, draft.level, public[draft.pk].closed_until):
            old = event.before.get(draft.pk) if draft.pk in were_public else None
            yield not (old and unenforced_closure_in(old.description, old.level, former[draft.pk].closed_until))
    below = public.keys() - were_public - {draft.pk for draft in event.saved}
    for pks in () if is_many(len(below)) else chunks(below):  # every other writer would wait for the reading
        for pk, description, level in Unit.stored.filter(pk__in=pks).values_list("pk", "description", "level"):
            yield bool(unenforced_closure_in(description, level, public[pk].closed_until))
