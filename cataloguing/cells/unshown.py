"""The parts of a cell's statements that its text does not show."""

from collections.abc import Iterable, Sequence

from cataloguing.cells.columns import Column
from core.elements.cleaning import as_typed
from core.elements.declaration import NONE_DERIVED, Statement, Value, parts_of
from core.elements.display import part_shown
from core.vocabularies.actor_roles import role_key


def unshown_parts(column: Column, statements: Iterable[Statement]) -> list[str]:
    """Each in words, such as `Remark: ascertained`. What follows from the text or from the column is none of them."""
    return list(dict.fromkeys(words for statement in statements for words in _unshown(column, statement)))


def lost_parts(column: Column, before: Sequence[Statement], after: Sequence[Statement]) -> list[str]:
    """Those that an edit of the text has taken along. `before` and `after` are all of the element's statements."""
    kept = unshown_parts(column, (statement for statement in after if statement not in before))
    gone = (statement for statement in before if statement not in after and column.shows(statement))
    return [words for words in unshown_parts(column, gone) if words not in kept]


def _unshown(column: Column, statement: Statement) -> Iterable[str]:
    element, typed = column.element, parts_of(as_typed(column.element, statement))
    shown = next((part for part in element.parts if part.essential and part.name in statement), None)
    for part in element.parts:
        if part is shown or (value := typed.get(part.name, NONE_DERIVED)) == NONE_DERIVED:
            continue
        own = role_key(column.only or "") if part.name == column.qualifier else None
        if part.value is Value.FLAG:
            yield str(part.label)
        elif part.value is Value.TERMS:
            yield from (f"{part.label}: {part_shown(part, [term], {})}" for term in value if role_key(term) != own)
        elif not own:
            yield f"{part.label}: {part_shown(part, value, {})}"
