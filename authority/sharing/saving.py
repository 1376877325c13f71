"""Prepares a shared record for saving: other institutions' statements are put back, and new ones get a keeper."""

from collections import defaultdict
from collections.abc import Callable

from django.utils.translation import gettext as _

from authority.description.elements import ELEMENTS
from authority.models import RecordDraft
from authority.models.record import HISTORY_KIND
from authority.sharing import ownership
from authority.sharing.ownership import content, is_internal, keeper_of, wording
from authority.sharing.rights import may_publish
from core.accounts.rights import Right, may
from core.elements.declaration import INTERNAL, Statement
from core.errors import Forbidden
from core.history.recording import Log
from core.models import Change, Membership


def acting_for(log: Log, record: ownership.HasOwner, has_right: Callable[[int], bool] | None = None) -> int | None:
    """The institution in whose name a record is being changed. Where several could be meant, it is the record's."""
    has_right = has_right or ownership.writing(log.by)
    if (named := log.change_set.institution_id) and has_right(named):
        return named
    return _likeliest(sorted(filter(has_right, log.by.roles)), record)


def apply_ownership(log: Log, draft: RecordDraft, old: RecordDraft | None, *, is_as_read: bool) -> None:
    """Changes the draft. It was made from `old`, or with `is_as_read` from what the author may read of that."""
    _set_withdrawer(log, draft, old)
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
            draft.description[name] = statements + _copies_for_writers(log, name, statements, before, record)


def _set_withdrawer(log: Log, draft: RecordDraft, old: RecordDraft | None) -> None:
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
    matches = [_pop_match(unmatched[wording(statement)], statement) for statement in typed]
    replaced = {keeper_of(s, record) for left in unmatched.values() for s in left if is_internal(name, s)}
    usual = next(iter(replaced)) if len(replaced) == 1 else author
    is_held_by_others = ownership.is_held_by_others(record, ownership.writing(log.by))

    def kept(statement: Statement) -> Statement:
        if not (is_held_by_others or is_internal(name, statement)):
            return ownership.unmarked(statement)
        named = keeper_of(statement, record)
        is_named = named != record.institution_id and may(log.by, Right.ADD_NAMES, named)
        return ownership.marked(statement, named if is_named else usual, record)

    return [match or kept(statement) for statement, match in zip(typed, matches, strict=True)]


def _copies_for_writers(
    log: Log, name: str, statements: list[Statement], before: list[Statement], record: RecordDraft
) -> list[Statement]:
    """A shared statement that is made internal is not taken from the institution that wrote it: that keeps a copy."""
    hidden = {content(s): s for s in statements if INTERNAL in s and s not in before}
    copies = []
    for shared in (s for s in before if not is_internal(name, s) and s not in statements and content(s) in hidden):
        writer = _writer_of(name, shared, record)
        copy = ownership.marked(hidden[content(shared)], writer, record)
        if not ownership.writing(log.by)(writer) and copy not in statements:
            copies.append(copy)
    return copies


def _writer_of(name: str, statement: Statement, record: RecordDraft) -> int | None:
    """The institution of whoever last worded it. What came with the record, or by a command, is the record's own."""
    updates = Change.objects.filter(kind=HISTORY_KIND, object_id=record.pk, action=Change.Action.UPDATE)
    for update in updates.filter(change_set__undoes=None).select_related("change_set").order_by("-pk"):
        if statement in (update.after.get(name) or ()) and statement not in (update.before.get(name) or ()):
            memberships = Membership.objects.filter(user=update.change_set.user_id)
            places = sorted(memberships.values_list("institution", flat=True))
            return update.change_set.institution_id or _likeliest(places, record)
    return record.institution_id


def _likeliest(places: list[int], record: ownership.HasOwner) -> int | None:
    return record.institution_id if record.institution_id in places or not places else places[0]


def _pop_match(stored: list[Statement], statement: Statement) -> Statement | None:
    return stored.pop(stored.index(statement) if statement in stored else 0) if stored else None
