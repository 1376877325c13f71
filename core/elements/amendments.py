"""The ways in which a bulk change can amend a description: add, set, remove, and search and replace.

An amendment gives, for one description, the elements that it changes, already cleaned. `cleaning.amended` puts them in.
"""

import re
from collections.abc import Iterable, Sequence
from typing import Any, Protocol

from django.utils.translation import gettext as _

from core.elements.cleaning import as_typed, clean_statements
from core.elements.declaration import (
    INTERNAL,
    ORIGIN,
    Description,
    Element,
    Part,
    Statement,
    Value,
    as_statement,
    parts_of,
)
from core.elements.statements import joined_roles, roles_outside, without
from core.errors import Invalid, Problem, Refused
from core.text.folding import clean_characters
from core.text.prose import prose_text, replace_in_prose

_WRITTEN = (Value.TEXT, Value.PROSE, Value.TERM, Value.TERMS, Value.DATE, Value.LINK)
LONGEST_SEARCH = 1000


class Amendment(Protocol):
    def changes(self, description: Description) -> Description:
        """Only the elements that change; an empty list removes one. Raises `Invalid` if the result cannot be right."""


class _OfOneElement:
    needs_a_value = True

    def __init__(self, element: Element, typed: Sequence[Statement] = ()) -> None:
        self.element, self.given = element, clean_statements(element, typed)
        if self.needs_a_value and element.read_only:
            raise Refused(_("%(element)s is written by imports alone.") % {"element": element.label})
        if self.needs_a_value and not self.given:
            raise Invalid([Problem(_("Enter a value."), element.name, 0, element.main.name)])

    def changes(self, description: Description) -> Description:
        old = description.get(self.element.name, [])
        new = self._statements(old)
        return {} if new == old else {self.element.name: new}

    def _statements(self, old: list[Statement]) -> list[Statement]:
        raise NotImplementedError


class SetElement(_OfOneElement):
    """The given statements in the place of all that the element holds."""

    def _statements(self, old: list[Statement]) -> list[Statement]:
        return old if [without(statement, ORIGIN) for statement in old] == self.given else self.given


class AddStatements(_OfOneElement):
    """What is there stays. A link that exists gains the roles; an element that cannot be repeated is only filled in."""

    def _statements(self, old: list[Statement]) -> list[Statement]:
        if old and not self.element.repeatable:
            return old
        new = list(old)
        for given in self.given:
            index = next((i for i, statement in enumerate(new) if self._is_same(statement, given)), None)
            if index is None:
                new.append(given)
            else:
                new[index] = joined_roles(new[index], given)
        return new

    def _is_same(self, statement: Statement, given: Statement) -> bool:
        """A public role must not join an internal link, nor an internal one a public link."""
        is_as_public = "record" not in given or statement.get(INTERNAL) == given.get(INTERNAL)
        return _agrees(self.element, statement, given) and (is_as_public or not roles_outside(given, statement))


class RemoveStatements(_OfOneElement):
    """Statements that agree with a given one in every part that it fills; if none is given, the whole element.

    A link that is given with roles loses only these, and goes when it has no other.
    """

    needs_a_value = False

    def _statements(self, old: list[Statement]) -> list[Statement]:
        new = old if self.given else []
        for given in self.given:
            new = [rest for statement in new if (rest := self._rest(statement, given))]
        return new

    def _rest(self, statement: Statement, given: Statement) -> Statement | None:
        if not _agrees(self.element, statement, given) or (given.get(INTERNAL) and not statement.get(INTERNAL)):
            return statement
        if "roles" not in given:
            return None
        if "roles" not in statement:
            return statement
        roles = roles_outside(statement, given)
        return statement | {"roles": roles} if roles else None


class ReplaceText:
    """Search and replace in all that was typed as text. Both are taken literally, and markup is never touched."""

    def __init__(
        self, elements: Iterable[Element], find: str, by: str, *, match_case: bool = True, whole_words: bool = False
    ) -> None:
        find, self.by = clean_characters(find), clean_characters(by)
        if not find.strip():
            raise Refused(_("Type the text to search for."))
        if max(len(find), len(by)) > LONGEST_SEARCH:
            raise Refused(_("Search and replace take at most %(count)s characters.") % {"count": LONGEST_SEARCH})
        self.elements = {element.name: element for element in elements if not element.read_only}
        pattern = rf"(?<!\w){re.escape(find)}(?!\w)" if whole_words else re.escape(find)
        self.pattern = re.compile(pattern, 0 if match_case else re.IGNORECASE)

    def changes(self, description: Description) -> Description:
        changed = {}
        for name, old in description.items():
            if (element := self.elements.get(name)) and any(self._replaced(element, s) for s in old):
                typed = (self._retyped(element, statement) for statement in old)
                if (new := clean_statements(element, [statement for statement in typed if statement], old)) != old:
                    changed[name] = new
        return changed

    def _retyped(self, element: Element, statement: Statement) -> Statement | None:
        """What was derived from the old text is derived anew, and a statement whose text is all gone goes too."""
        if not (replaced := self._replaced(element, statement)):
            return statement
        typed = as_typed(element, statement) | replaced
        return typed if any(str(typed.get(part.name, "")).strip() for part in element.parts if part.essential) else None

    def _replaced(self, element: Element, statement: Statement) -> Statement:
        parts = (p for p in element.parts if p.name in statement and p.value in _WRITTEN and not p.derive)
        values = ((part.name, self._in_value(part, parts_of(statement)[part.name])) for part in parts)
        return as_statement({name: value for name, value in values if value != parts_of(statement)[name]})

    def _in_value(self, part: Part, value: Any) -> Any:
        if part.value is Value.TERMS:
            return [self._in_text(text) for text in value]
        if part.value is Value.PROSE:
            return replace_in_prose(value, self._in_text) if self.pattern.search(prose_text(value)) else value
        return self._in_text(value)

    def _in_text(self, text: str) -> str:
        return self.pattern.sub(lambda _found: self.by, text)


def _agrees(element: Element, statement: Statement, given: Statement) -> bool:
    """In every part that was typed into `given`, roles aside."""
    typed = (part for part in element.parts if part.name in given and part.name != "roles")
    return all(
        statement.get(p.name) == parts_of(given)[p.name] for p in typed if not (p.derive and element.main.name in given)
    )
