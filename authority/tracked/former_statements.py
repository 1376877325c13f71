"""Filters a record's former statements for a reader, who sees none that was or now is another institution's."""

from functools import cache

from authority.description.headings import survivors_of
from authority.sharing import ownership
from authority.tracked.permissions import custody_in, elements_in, last_state
from core.accounts.rights import By
from core.elements.declaration import Description, Statement
from core.history.kinds import State
from core.history.reading import state_after
from core.models import Change, Membership


def readable_in(change: Change, state: State, by: By) -> Description:
    """`state` is one side of the change. What the reader's own institution wrote in it is not taken from them."""
    if not (elements := elements_in(state)):
        return {}
    pk = change.object_id
    custody = custody_in(pk, state if "is_publishable" in state else state_after(change))
    readable = ownership.readable_part(elements, custody, by)
    present = last_state(survivors_of([pk]).get(pk, pk))
    now = custody_in(pk, present)
    withheld = _withheld_texts(elements_in(present), now, by)
    is_ours = cache(lambda: _was_made_with(by, change))

    def is_shown(name: str, statement: Statement) -> bool:
        if ownership.is_internal(name, statement):
            return True
        if ownership.is_readable(name, statement, now, by) and (name, statement.get("text")) not in withheld:
            return True
        return statement not in ((change.before or {}).get(name) or ()) and is_ours()

    return ownership.filtered(readable, is_shown)


def _withheld_texts(description: Description, record: ownership.HasOwner, by: By) -> set[tuple[str, str | None]]:
    texts: dict[bool, set[tuple[str, str | None]]] = {True: set(), False: set()}
    for name, statements in description.items():
        for statement in statements:
            texts[ownership.is_readable(name, statement, record, by)].add((name, statement.get("text")))
    return texts[False] - texts[True]


def _was_made_with(by: By, change: Change) -> bool:
    """By an account of one of the reader's institutions."""
    return Membership.objects.filter(user=change.change_set.user_id, institution__in=list(by.roles)).exists()
