"""A unit's draft as the columns of its row, and as a state in the history."""

from cataloguing.description.completeness import missing_elements
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import UnitDraft
from cataloguing.store.inherited import own_values_of
from core.dates import overall
from core.db.bulk import Values
from core.elements.declaration import first_text, refuse_clashes
from core.elements.parts import spans_of
from core.fields import dump
from core.history.kinds import State
from core.text.folding import sort_key

CONTENT_COLUMNS = (
    *("identifier", "level", "audience", "created", "own_hidden_until", "own_closed_until"),
    *("title", "shelfmark", "shelfmark_key", "date_text", "first_day", "last_day", "missing", "description"),
)
_PLAIN = ("identifier", "level", "parent_id", "position", "audience", "institution_id", "created")
refuse_clashes(ELEMENTS, _PLAIN)


def state_of(draft: UnitDraft) -> State:
    return {key: value for key in _PLAIN if (value := getattr(draft, key)) is not None} | draft.description


def draft_of(pk: int, state: State) -> UnitDraft:
    plain = {key: value for key, value in state.items() if key in _PLAIN}
    return UnitDraft(pk, description={key: value for key, value in state.items() if key not in plain}, **plain)


def content_row(draft: UnitDraft) -> Values:
    description, own = draft.description, own_values_of(draft)
    shelfmark, dates = first_text(description, "shelfmark"), description.get("dates", ())
    span = overall(spans_of(dates))
    return (
        *(draft.identifier, draft.level, draft.audience, draft.created, own.own_hidden_until, own.own_closed_until),
        first_text(description, "title"),
        shelfmark,
        sort_key(shelfmark),
        "; ".join(date.get("text") or date.get("normal", "") for date in dates),
        span.first_day if span else None,
        span.last_day if span else None,
        " ".join(missing_elements(draft.level, description)),
        dump(description),
    )
