"""What an account reads of a record's former statements: not what was another's then, nor what is another's now."""

from functools import cache

from authority.description.headings import survivors_of
from authority.models.record import HISTORY_KIND
from authority.sharing import ownership
from authority.store import records as store
from authority.tracked.permissions import custody_in, elements_in, last_deletion
from core.accounts.rights import By
from core.elements.declaration import Description, Statement
from core.history.kinds import State
from core.models import Change, Membership


def readable_in(change: Change, state: State, by: By) -> Description:
    """`state` is one side of the change. What the reader's own institution wrote in it is not taken from them."""
    if not (elements := elements_in(state)):
        return {}
    pk = change.object_id
    custody = custody_in(pk, state if "is_publishable" in state else _next_custody(change))
    readable = ownership.readable_part(elements, custody, by)
    present = _last_state(survivors_of([pk]).get(pk, pk))
    now = custody_in(pk, present)
    withheld = _withheld_texts(elements_in(present), now, by)
    is_ours = cache(lambda: _was_made_with(by, change))

    def is_shown(name: str, statement: Statement) -> bool:
        if ownership.is_internal(name, statement):
            return True
        if ownership.is_readable(name, statement, now, by) and (name, statement.get("text")) not in withheld:
            return True
        return statement not in ((change.before or {}).get(name) or ()) and is_ours()

    shown = {name: [s for s in statements if is_shown(name, s)] for name, statements in readable.items()}
    return {name: statements for name, statements in shown.items() if statements}


def _withheld_texts(description: Description, record: ownership.HasOwner, by: By) -> set[tuple[str, str | None]]:
    texts: dict[bool, set[tuple[str, str | None]]] = {True: set(), False: set()}
    for name, statements in description.items():
        for statement in statements:
            texts[ownership.is_readable(name, statement, record, by)].add((name, statement.get("text")))
    return texts[False] - texts[True]


def _next_custody(update: Change) -> State:
    """An update records only what it changed. Whether the record was withdrawn, the next change of that tells."""
    later = Change.objects.filter(kind=HISTORY_KIND, object_id=update.object_id, pk__gt=update.pk).order_by("pk")
    for before in later.exclude(action=Change.Action.CREATE).values_list("before", flat=True).iterator(50):
        if before and "is_publishable" in before:
            return dict(before)
    return _last_state(update.object_id)


def _last_state(pk: int) -> State:
    if record := store.load_records([pk]).get(pk):
        return store.state_of(record.draft())
    deletion = last_deletion(pk)
    return deletion.before if deletion else {}


def _was_made_with(by: By, change: Change) -> bool:
    """By an account of one of the reader's institutions."""
    return Membership.objects.filter(user=change.change_set.user_id, institution__in=list(by.roles)).exists()
