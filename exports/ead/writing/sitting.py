"""What the writing of one file has to remember."""

from collections.abc import Hashable
from typing import Any

from cataloguing.reading import Described
from core.serials import xml_id
from exports.ead.mapping import Profile
from exports.ead.values import is_id, set_extras
from exports.xml import Node

_MOST_REMEMBERED = 20_000


class Sitting:
    def __init__(self, top: Described, profile: Profile, *, is_alone: bool = False) -> None:
        self.top, self.is_full, self.is_alone = top, profile is Profile.FULL, is_alone
        self.built: dict[Hashable, Any] = {}
        self._used: set[str] = set()
        self._prefix = f"{top.collection.identifier}--"

    def id_of(self, identifier: str) -> str:
        """The full profile gives back the ids that an import had to change because other collections have them."""
        if self.is_full and identifier == self.top.identifier:
            former = (s["text"] for s in self.top.get("as_imported") if s.get("kind") == "id" and is_id(s["text"]))
            identifier = next(former, identifier)
        elif self.is_full and identifier.startswith(self._prefix):
            identifier = identifier.removeprefix(self._prefix)
        return identifier if is_id(identifier) else xml_id(identifier)

    def new_id(self, unit: Described) -> str:
        name = self.id_of(unit.identifier)
        while name in self._used:
            name = f"{name}.{unit.pk}"
        self._used.add(name)
        return name

    def holds(self, path: str) -> bool:
        return not self.is_alone and path.startswith(self.top.path)

    def extras(self, node: Node, **extras: Any) -> None:
        if self.is_full:
            set_extras(node, extras)

    def copied(self, parent: Node, key: Hashable) -> bool:
        """Most units repeat their holder, languages and names, and copying an element is quicker than building it."""
        if (nodes := self.built.get(key)) is None:
            return False
        for node in nodes:
            parent.append(node.__copy__())
        return True

    def remember(self, key: Hashable, nodes: list[Node]) -> None:
        if len(self.built) < _MOST_REMEMBERED:
            self.built[key] = [node.__copy__() for node in nodes]
