"""Updates the built titles of drafts before they are saved.

A built title changes with its records, outside its unit's history, and that must not bar an undo.
"""

from collections.abc import Iterable, Mapping

from authority.description.headings import Heading, headings_of
from cataloguing.description.letters import letter_of, letter_title
from cataloguing.description.links import linked_records
from cataloguing.models import UnitDraft
from cataloguing.titles.mark import has_built_title, with_built_title, without_mark
from core.elements.declaration import Description, first_text
from core.history.kinds import State, fingerprint
from core.models import Change

PROJECTION = "titles"


def update_built_titles(drafts: Iterable[UnitDraft], before: Mapping[int, UnitDraft]) -> None:
    """Bring each built title up to date, and take the mark from one that has been edited."""
    built = []
    for draft in drafts:
        old = before.get(draft.pk)
        if has_built_title(draft.description) or (old and repeats_built_title(draft.description, old.description)):
            built.append(draft)
        else:
            draft.description = without_mark(draft.description)
    headings = headings_of(linked_records(draft.description for draft in built))
    for draft in built:
        draft.description = built_anew(draft.description, headings)


def built_anew(description: Description, headings: Mapping[int, Heading]) -> Description:
    return with_built_title(description, letter_title(letter_of(description), headings))


def repeats_built_title(description: Description, source: Description) -> bool:
    """Tables, programs and copies bring the text without its mark. That is no edit."""
    return has_built_title(source) and first_text(description, "title") == first_text(source, "title")


def as_copied_from(source: Description, description: Description) -> Description:
    """A new letter that has taken over another's built title goes on building it, from its own links."""
    letter = letter_of(description)
    if repeats_built_title(description, source) and (letter["writers"] or letter["addressees"]):
        return with_built_title(description, first_text(description, "title"))
    return description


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
