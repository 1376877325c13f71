"""Applies a file's changes of single statements to an element as it is now, which may have been edited since."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from cataloguing.description.cleaning import compute_closure_ends
from cataloguing.description.elements import ELEMENTS
from cataloguing.models import Unit, UnitDraft
from cataloguing.visibility.closure import closed_until
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement, as_statement, parts_of
from core.elements.statements import joined_roles, roles_outside, without
from exports.imports.ead.own.pieces import paired, stored_pieces
from exports.imports.ead.own.revising import Edits, Fresh

Revision: TypeAlias = dict[str, list[Statement | Fresh]]
"""The elements that an update gives a unit."""


class Merged(NamedTuple):
    statements: list[Statement | Fresh]
    overwrites: bool
    """Something that was edited here gives way."""
    spares: bool = False
    """A change is left out, since its statement has been made internal here."""


def merged(element: str, edits: Edits, old: list[Statement], now: Description) -> Merged:
    """`old` is what the export was made from, with its links leading where they do today."""
    present = now.get(element, [])
    pairing = paired(stored_pieces(element, old), stored_pieces(element, present))
    place_of = {former: index for index, former in (pairing.same | pairing.changed).items()}
    rows: list[list[Statement | Fresh]] = [[], *map(_row, present), []]
    overwrites = spares = False
    for number, changed in edits.changed.items():
        if changed == old[number]:
            continue
        if (index := place_of.get(number)) is None:
            if changed and not _is_among(changed, present):
                rows[-1].append(changed)
                overwrites = True
        elif INTERNAL in present[index] and INTERNAL not in old[number]:
            spares = True
        elif changed:
            statement, clashes = _both(old[number], changed, present[index])
            rows[index + 1], overwrites = [statement], overwrites or clashes
        else:
            rows[index + 1], overwrites = [], overwrites or index not in pairing.same
    for anchor, following in edits.behind.items():
        row = 0 if anchor == -1 else place_of[anchor] + 1 if anchor in place_of else -1
        rows[row] += [fresh for fresh in following if not _is_among(fresh.statement, present)]
    statements = [statement for row in rows for statement in row]
    if not ELEMENTS[element].repeatable and len(statements) > max(len(present), 1):
        return Merged([statement for statement in statements if statement not in present][:1], True)
    return Merged(statements, overwrites, spares)


def loses_internal(present: Sequence[Statement], statements: Sequence[Statement | Fresh]) -> bool:
    return sum(INTERNAL in one for one in _plain(statements)) < sum(INTERNAL in one for one in present)


def hides_less(element: str, present: Sequence[Statement], statements: Sequence[Statement | Fresh]) -> bool:
    """Whether something internal would be shown, or a description that is hidden would be shown sooner."""
    after, before = _plain(statements), present
    if element == "closure":
        return closed_until(c for c in after if "hides" in c) < closed_until(c for c in before if "hides" in c)
    shows_more = sum(INTERNAL not in one for one in after) > sum(INTERNAL not in one for one in before)
    return shows_more and loses_internal(present, statements)


def revised(unit: Unit, revision: Revision, resolve: Callable[[Description], Description]) -> UnitDraft:
    """The end of a closure period follows the dates and persons that it counts from, as it does in the editor."""
    draft = unit.draft()
    elements = {name: _resolved(name, statements, resolve) for name, statements in revision.items()}
    draft.description = {name: statements for name, statements in (draft.description | elements).items() if statements}
    if any(draft.description.get(name) != unit.description.get(name) for name in ("closure", "dates", "actors")):
        compute_closure_ends(draft)
    return draft


def _row(statement: Statement) -> list[Statement | Fresh]:
    return [statement]


def _plain(statements: Sequence[Statement | Fresh]) -> list[Statement]:
    return [one.statement if isinstance(one, Fresh) else one for one in statements]


def _resolved(
    element: str, statements: Sequence[Statement | Fresh], resolve: Callable[[Description], Description]
) -> list[Statement]:
    """A name that the unit links already adds only its roles to that link, and nothing to one that is internal."""
    result = [one for one in statements if not isinstance(one, Fresh)]
    place = 0
    for one in statements:
        if not isinstance(one, Fresh):
            place += 1
            continue
        for statement in resolve({element: [one.statement.copy()]}).get(element, ()):
            twin = next((n for n, other in enumerate(result) if _is_twin(other, statement)), None)
            if twin is None:
                result.insert(place, statement)
                place += 1
            elif INTERNAL not in result[twin]:
                result[twin] = joined_roles(result[twin], statement)
    return result


def _is_twin(known: Statement, statement: Statement) -> bool:
    if "unit" in statement:
        return (known["unit"], known.get("relation")) == (statement["unit"], statement.get("relation"))
    if "record" not in statement or known["record"] != statement["record"]:
        return False
    if not roles_outside(statement, known):
        return True
    return INTERNAL not in known and without(statement, "roles", ORIGIN).items() <= known.items()


def _is_among(statement: Statement, present: Sequence[Statement]) -> bool:
    """Also where it has been made internal, or has parts here that the file has not."""
    said = without(statement, ORIGIN, "kind").items()
    return "record" not in statement and any(said <= one.items() for one in present)


def _both(old: Statement, changed: Statement, present: Statement) -> tuple[Statement, bool]:
    """Part by part. Where both have changed the same one, the file's value applies."""
    before, given, result = parts_of(old), parts_of(changed), dict(parts_of(present))
    clashes = False
    for part in (before.keys() | given.keys()) - {ORIGIN}:
        if given.get(part) != before.get(part):
            clashes |= result.get(part) not in (before.get(part), given.get(part))
            result[part] = given.get(part)
    if clashes and "text" in given:  # these follow from the text
        result |= {part: given.get(part) for part in ("normal", "code")}
    return as_statement({part: value for part, value in result.items() if value is not None}), clashes
