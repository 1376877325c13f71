"""Finds and renames a listed term in descriptions. The packages that keep descriptions each register a `TermUse`."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Any

from core.accounts.rights import By
from core.elements.declaration import Description, ElementTable, as_statement, parts_of
from core.history.recording import Log
from core.models import Term
from core.vocabularies.actor_roles import role_key


class TermUse(ABC):
    """One kind of thing that holds terms: units, authority records."""

    @abstractmethod
    def users(self, term: Term, by: By) -> list[int]:
        """The keys of those in which this account can read the term."""

    @abstractmethod
    def counted(self, count: int) -> str:
        """Such as “3 units”."""

    @abstractmethod
    def rename(self, log: Log, term: Term, label: str) -> None:
        """Write this label wherever the term stands, in every institution, since all share the vocabularies."""


_USES: list[TermUse] = []


def register_term_use(use: TermUse) -> None:
    _USES.append(use)


def uses_in_words(term: Term, by: By) -> list[str]:
    return [use.counted(count) for use in _USES if (count := len(use.users(term, by)))]


def rename_uses(log: Log, term: Term, label: str) -> None:
    with log.as_system():
        for use in _USES:
            use.rename(log, term, label)


class TermPlaces:
    """The parts that may hold a term. Every spelling with its key, such as the feminine, is a use of it."""

    def __init__(self, elements: ElementTable, term: Term) -> None:
        self.key = role_key(term.label)
        self.parts = [
            (element.name, part.name)
            for element in elements.values()
            for part in element.parts
            if part.vocabulary == term.vocabulary
        ]

    def is_in(self, description: Description) -> bool:
        return any(role_key(text) == self.key for text in self._texts(description))

    def renamed(self, description: Description, label: str) -> Description:
        result = dict(description)
        for name, part in self.parts:
            if name in result:
                result[name] = [
                    as_statement(s | {part: self._renamed(parts_of(s)[part], label)}) if part in s else s
                    for s in result[name]
                ]
        return result

    def _texts(self, description: Description) -> Iterator[str]:
        for name, part in self.parts:
            for statement in description.get(name, ()):
                value = parts_of(statement).get(part, [])
                yield from value if isinstance(value, list) else [value]

    def _renamed(self, value: Any, label: str) -> Any:
        if isinstance(value, list):
            return list(dict.fromkeys(self._renamed(text, label) for text in value))
        return label if role_key(value) == self.key else value
