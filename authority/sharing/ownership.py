"""Decides to which institution each statement of a shared record belongs.

An internal statement, and any in a private element, belongs to the institution that wrote it. So does every statement
of a withdrawn record, unless one keeps the record or has withdrawn it. A statement is the record's own institution's
unless its `origin` names another keeper; what has no institution at all is everyone's.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator
from typing import Protocol, TypeAlias

import orjson

from authority.description.elements import ELEMENTS
from authority.models import Record, RecordDraft
from core.accounts.rights import By, Right, may
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement
from core.elements.statements import without

KEEPER = "keeper"
HEADING = ("name", "existence")
"""What a link shows of a record. Whoever may link to a withdrawn record reads these, but cannot change them."""

Ours: TypeAlias = Callable[[int | None], bool]
"""Tells whether an institution is among those in whose name someone reads or writes."""


class HasOwner(Protocol):
    """A record, a draft, or what the history knows of one."""

    @property
    def institution_id(self) -> int | None: ...
    @property
    def is_publishable(self) -> bool: ...
    @property
    def withdrawn_by_id(self) -> int | None: ...


def reading(by: By) -> Ours:
    return lambda institution_id: may(by, Right.READ, institution_id)


def writing(by: By) -> Ours:
    return lambda institution_id: may(by, Right.ADD_NAMES, institution_id)


def is_internal(element: str, statement: Statement) -> bool:
    return INTERNAL in statement or ELEMENTS[element].private


def public_part(description: Description) -> Description:
    """What a public record shows of this description. The gate and the indexes both take it from here."""
    shown = {
        name: [without(s, ORIGIN) for s in found if not is_internal(name, s)] for name, found in description.items()
    }
    return {name: statements for name, statements in shown.items() if statements}


def is_always_public(record: Record | RecordDraft) -> bool:
    """Public whether or not a public unit links to it."""
    return record.is_publishable and (record.is_controlled or not record.is_incidental)


def withdrawer_of(record: HasOwner) -> int | None:
    return record.withdrawn_by_id or record.institution_id


def is_held_by_others(record: HasOwner, ours: Ours) -> bool:
    """Withdrawn by another institution, and kept by another."""
    if record.is_publishable or ours(withdrawer_of(record)):
        return False
    return not (record.institution_id and ours(record.institution_id))


def keeper_of(statement: Statement, record: HasOwner) -> int | None:
    return _mark_of(statement) or record.institution_id


def holder_of(statement: Statement, record: HasOwner) -> int | None:
    """Whose a statement of a withdrawn record is, if it is not internal."""
    return _mark_of(statement) or withdrawer_of(record)


def marked(statement: Statement, keeper: int | None, record: HasOwner) -> Statement:
    """The statement as it stands in this record if it is to be that institution's."""
    if keeper is None or keeper == record.institution_id:
        return unmarked(statement)
    return statement | Statement(origin=statement.get(ORIGIN, {}) | {KEEPER: keeper})


def unmarked(statement: Statement) -> Statement:
    if _mark_of(statement) is None:
        return statement
    origin = {key: value for key, value in statement[ORIGIN].items() if key != KEEPER}
    return statement | Statement(origin=origin) if origin else without(statement, ORIGIN)


def is_ours(element: str, statement: Statement, record: HasOwner, ours: Ours) -> bool:
    """Ours alone, or shared with us."""
    if is_internal(element, statement):
        return ours(keeper_of(statement, record))
    return not is_held_by_others(record, ours) or ours(holder_of(statement, record))


def is_readable(element: str, statement: Statement, record: HasOwner, by: By) -> bool:
    return is_ours(element, statement, record, reading(by)) or (element in HEADING and INTERNAL not in statement)


def filtered(description: Description, test: Callable[[str, Statement], bool]) -> Description:
    """The statements that pass a test, which is given the element's name too."""
    passed = {name: [s for s in statements if test(name, s)] for name, statements in description.items()}
    return {name: statements for name, statements in passed.items() if statements}


def readable_part(description: Description, record: HasOwner, by: By) -> Description:
    return filtered(description, lambda name, statement: is_readable(name, statement, record, by))


def foreign_part(description: Description, record: HasOwner, by: By) -> Description:
    """What this account cannot change."""
    ours = writing(by)
    return filtered(description, lambda name, statement: not is_ours(name, statement, record, ours))


def by_keeper(description: Description, record: HasOwner) -> dict[int | None, Description]:
    """The internal statements of each institution."""
    kept: dict[int | None, Description] = defaultdict(dict)
    for name, statements in description.items():
        for statement in statements:
            if is_internal(name, statement):
                kept[keeper_of(statement, record)].setdefault(name, []).append(statement)
    return dict(kept)


def portions(description: Description, record: HasOwner) -> Iterator[tuple[Description, bool, int | None]]:
    """A description as an index files it: each portion, whether it is internal, and whose it is (None if shared)."""
    if record.is_publishable:
        yield public_part(description), False, None
    else:
        withheld: dict[int | None, Description] = {None: {}}
        for name, statements in description.items():
            for statement in (s for s in statements if not is_internal(name, s)):
                keeper = None if name in HEADING else holder_of(statement, record)
                withheld.setdefault(keeper, {}).setdefault(name, []).append(statement)
        yield from ((portion, False, keeper) for keeper, portion in withheld.items())
    yield from ((portion, True, keeper) for keeper, portion in by_keeper(description, record).items())


def wording(statement: Statement) -> bytes:
    """Equal for statements that differ at most in their keeper."""
    return orjson.dumps(unmarked(statement), option=orjson.OPT_SORT_KEYS)


def content(statement: Statement) -> bytes:
    """Equal for statements that say the same, whether in public or not."""
    return orjson.dumps(without(statement, INTERNAL, ORIGIN), option=orjson.OPT_SORT_KEYS)


def _mark_of(statement: Statement) -> int | None:
    origin = statement.get(ORIGIN)
    mark = origin.get(KEEPER) if isinstance(origin, dict) else None
    return mark if isinstance(mark, int) else None
