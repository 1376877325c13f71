"""Copies and pastes cells with their whole statements, including the parts that the text does not show."""

from collections.abc import Sequence
from typing import NamedTuple

from django.utils.translation import gettext as _

from authority.description.headings import headings_of, successors_of
from authority.sharing.access import records_for
from cataloguing.cells.columns import Column
from cataloguing.description.cleaning import link_problem
from core.accounts.rights import By
from core.db.bulk import among
from core.elements.cleaning import as_typed, clean_statements
from core.elements.declaration import INTERNAL, ORIGIN, Description, Part, Statement, as_statement, parts_of
from core.elements.statements import joined_roles, without
from core.errors import Refused
from core.vocabularies.actor_roles import role_key


class CopiedCell(NamedTuple):
    column: Column
    text: str
    statements: list[Statement]
    """As `held_in` gave them. They have been in a browser since, and so are checked like a form's."""


def held_in(column: Column, description: Description) -> list[Statement]:
    """A cell's statements as a form would send them. How an import put them belongs to the unit and stays behind."""
    if not column.is_element:
        return []
    shown = filter(column.shows, description.get(column.name, ()))
    return [as_typed(column.element, without(statement, ORIGIN)) for statement in shown]


def statements_for(column: Column, copy: CopiedCell, by: By) -> list[Statement] | None:
    """What the copy becomes in this column, or None if the two have only text in common."""
    if copy.text and _is_internal(copy.column) and not _is_internal(column):
        message = _(
            "This was copied from the internal column “%(column)s”, and this column is public. "
            "To publish the text, discard this, open the cell with F2 and paste it there."
        )
        raise Refused(message % {"column": copy.column.label})
    if not (column.is_element and copy.column.is_element and _are_alike(column, copy.column)):
        return None
    statements = [
        _in_column(column, statement)
        for held in copy.statements
        for statement in clean_statements(column.element, [_fitted(held, copy.column, column)])
    ]
    if column.name != copy.column.name and not column.element.repeatable and len(statements) > 1:
        return None
    return _linkable(column, statements, by) if column.is_link else statements


def with_copy(column: Column, stored: Sequence[Statement], copied: Sequence[Statement]) -> list[Statement]:
    """The copied statements in the place of those that the cell shows. Those of other columns stay."""
    replaced = column.statements({column.name: list(stored)})
    place = next((at for at, statement in enumerate(stored) if statement in replaced), len(stored))
    left = (_left_of(column, s, copied) if s in replaced else s for s in stored[place:])
    before, after = list(stored[:place]), [statement for statement in left if statement]
    fresh: list[Statement] = []
    for statement in copied:
        known = next((s for s in stored if without(s, ORIGIN) == statement), statement)
        if known not in (*before, *after) and not (column.only and _joins(statement, before, after)):
            fresh.append(known)
    return [*before, *fresh, *after]


def _is_internal(column: Column) -> bool:
    return column.internal or (column.is_element and column.element.private)


def _are_alike(one: Column, other: Column) -> bool:
    return one.name == other.name or _is_same_part(one.element.main, other.element.main)


def _is_same_part(one: Part, other: Part | None) -> bool:
    return other is not None and (one.name, one.value, one.vocabulary) == (other.name, other.value, other.vocabulary)


def _fitted(held: Statement, source: Column, target: Column) -> Statement:
    """Another element takes the parts that it has too."""
    shared = (p.name for p in target.element.parts if _is_same_part(p, source.element.by_name.get(p.name)))
    statement = {name: parts_of(held)[name] for name in shared if name in held}
    return as_statement(statement | {INTERNAL: target.internal or (target.element.private and INTERNAL in held)})


def _in_column(column: Column, statement: Statement) -> Statement:
    """In the column of another role or kind, a statement gets that one instead of its own."""
    return statement if column.shows(statement) else without(statement, column.qualifier) | column.blank_statement()


def _linkable(column: Column, links: list[Statement], by: By) -> list[Statement]:
    successors = successors_of(link["record"] for link in links)
    wanted = [link["record"] for link in links] + list(successors.values())
    headings = headings_of(records_for(by).filter(pk__in=among(wanted)).values_list("pk", flat=True))
    result = []
    for link in links:
        if not (heading := headings.get(link["record"]) or headings.get(successors.get(link["record"], 0))):
            raise Refused(_("This record no longer exists. Search again."))
        if problem := link_problem(column.name, heading):
            raise Refused(problem)
        result.append(link | {"record": heading.pk})
    return result


def _left_of(column: Column, statement: Statement, copied: Sequence[Statement]) -> Statement:
    """A name that leaves the column of one role keeps its other roles, unless the copy brings them."""
    if not (column.is_link and column.only):
        return {}
    brought = [role for link in copied if link["record"] == statement["record"] for role in link["roles"]]
    taken = set(map(role_key, [column.only, *brought]))
    roles = [role for role in statement["roles"] if role_key(role) not in taken]
    return statement | {"roles": roles} if roles else {}


def _joins(link: Statement, *groups: list[Statement]) -> bool:
    """Add the link's roles to one that says the same in other roles, if there is one."""
    for group in groups:
        for at, other in enumerate(group):
            if "roles" in other and without(other, "roles", ORIGIN) == without(link, "roles"):
                group[at] = joined_roles(other, link)
                return True
    return False
