"""What a write makes of a record that institutions share: the others' statements stay, and new ones get a keeper."""

from collections import defaultdict
from collections.abc import Callable

from django.utils.translation import gettext as _

from authority import ownership
from authority.elements import ELEMENTS
from authority.models import RecordDraft
from authority.ownership import is_internal, keeper_of, wording
from authority.rights import may_publish
from core.elements.declaration import Statement
from core.errors import Forbidden
from core.history.recording import Log
from core.rights import Right, may


def acting_for(log: Log, record: ownership.Kept, has_right: Callable[[int], bool] | None = None) -> int | None:
    """The institution in whose name a record is being changed. Where several could be meant, it is the record's."""
    has_right = has_right or ownership.writing(log.by)
    if (named := log.change_set.institution_id) and has_right(named):
        return named
    places = sorted(filter(has_right, log.by.roles))
    return record.institution_id if record.institution_id in places or not places else places[0]


def settle(log: Log, draft: RecordDraft, old: RecordDraft | None, *, is_as_read: bool) -> None:
    """Changes the draft. It was made from `old`, or with `is_as_read` from what the author may read of that."""
    _settle_withdrawal(log, draft, old)
    record, stored = old or draft, old.description if old else {}
    author = acting_for(log, old) if old else draft.institution_id
    if not old and not ownership.by_keeper(draft.description, draft).keys() - {author}:
        return
    for name in dict.fromkeys([*draft.description, *stored]):
        before, typed = stored.get(name, []), draft.description.get(name, [])
        if is_as_read or typed != before:
            typed, foreign = _without_foreign(log, name, typed, before, record, is_as_read)
            own = [statement for place, statement in enumerate(before) if place not in foreign]
            statements = _with_keepers(log, name, typed, own, record, author)
            for place, statement in foreign.items():
                statements.insert(place, statement)
            draft.description[name] = statements


def _settle_withdrawal(log: Log, draft: RecordDraft, old: RecordDraft | None) -> None:
    if draft.is_publishable:
        draft.withdrawn_by_id = None
    elif old and old.is_publishable:
        withdrawer = acting_for(log, old, lambda at: may_publish(log.by, at))
        draft.withdrawn_by_id = None if withdrawer == draft.institution_id else withdrawer


def _without_foreign(
    log: Log, name: str, typed: list[Statement], before: list[Statement], record: RecordDraft, is_as_read: bool
) -> tuple[list[Statement], dict[int, Statement]]:
    """What the author says, and the stored statements that are not theirs to change, by place."""
    ours, typed = ownership.writing(log.by), list(typed)
    foreign = {place: s for place, s in enumerate(before) if not ownership.is_ours(name, s, record, ours)}
    for statement in foreign.values():
        if is_as_read and not ownership.is_readable(name, statement, record, log.by):
            continue
        if statement in typed:
            typed.remove(statement)
        elif ownership.unmarked(statement) in typed:
            typed.remove(ownership.unmarked(statement))
        elif is_as_read:
            message = _("%(element)s: this entry belongs to another institution, and only that can change it.")
            raise Forbidden(message % {"element": ELEMENTS[name].label})
    return [] if name == "name" and 0 in foreign else typed, foreign


def _with_keepers(
    log: Log, name: str, typed: list[Statement], own: list[Statement], record: RecordDraft, author: int | None
) -> list[Statement]:
    """A statement that is reworded keeps its keeper, also where the way in has dropped the mark."""
    unmatched = defaultdict(list)
    for statement in own:
        unmatched[wording(statement)].append(statement)
    matches = [_taken_from(unmatched[wording(statement)], statement) for statement in typed]
    replaced = {keeper_of(s, record) for left in unmatched.values() for s in left if is_internal(name, s)}
    usual = next(iter(replaced)) if len(replaced) == 1 else author
    is_veiled = ownership.is_veiled(record, ownership.writing(log.by))

    def kept(statement: Statement) -> Statement:
        if not (is_veiled or is_internal(name, statement)):
            return ownership.unmarked(statement)
        named = keeper_of(statement, record)
        is_named = named != record.institution_id and may(log.by, Right.ADD_NAMES, named)
        return ownership.marked(statement, named if is_named else usual, record)

    return [match or kept(statement) for statement, match in zip(typed, matches, strict=True)]


def _taken_from(stored: list[Statement], statement: Statement) -> Statement | None:
    return stored.pop(stored.index(statement) if statement in stored else 0) if stored else None
