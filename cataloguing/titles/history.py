"""Keeps a built title from barring an undo: it changes with its records, outside its unit's history."""

from cataloguing.titles.mark import has_built_title, with_built_title, without_mark
from core.elements.declaration import first_text
from core.history.kinds import State, fingerprint
from core.models import Change


def as_entered(state: State) -> State:
    """The state by whose fingerprint a creation is recorded."""
    return with_built_title(state, "") if has_built_title(state) else state


def as_left_by(change: Change, state: State) -> State:
    """The unit's present state with the built title that it had after this change.

    The first release recorded built titles without their mark.
    """
    if not has_built_title(state):
        return state
    if change.action == Change.Action.CREATE:
        forms = (as_entered(state), without_mark(with_built_title(state, change.label)))
        return next((form for form in forms if fingerprint(form) == change.after), state)
    if not has_built_title(change.after):
        return state
    return with_built_title(state, first_text(change.after, "title"))
