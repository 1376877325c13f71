"""A record's draft as a state in the history."""

from operator import attrgetter

from authority.description.elements import ELEMENTS
from authority.models import RecordDraft
from core.elements.declaration import refuse_clashes
from core.history.kinds import State

PLAIN = tuple(name for name in RecordDraft.__slots__ if name not in ("pk", "description", "from_gnd", "awaits_review"))
refuse_clashes(ELEMENTS, RecordDraft.__slots__)
plain_values = attrgetter(*PLAIN)


def state_of(draft: RecordDraft) -> State:
    plain = dict(zip(PLAIN, plain_values(draft), strict=True)) | {"from_gnd": draft.from_gnd or None}
    return {key: value for key, value in plain.items() if value is not None} | draft.description


def draft_of(pk: int, state: State) -> RecordDraft:
    plain = {key: value for key, value in state.items() if key in PLAIN or key == "from_gnd"}
    return RecordDraft(pk, description={key: value for key, value in state.items() if key not in plain}, **plain)
