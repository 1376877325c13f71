"""What the writing of one file has to remember."""

import datetime
from collections.abc import Callable, Hashable
from typing import Any

from django.utils import timezone
from lxml.etree import Element, SubElement, tostring

from cataloguing.visibility.reading import UnitInContext
from core.db.serials import xml_id
from exports.formats.ead.identifiers import delivered_id
from exports.formats.ead.mapping import Profile
from exports.formats.ead.values import is_id, set_extras
from exports.formats.xml import Node

_MOST_REMEMBERED = 100_000


class Output:
    def __init__(self, top: UnitInContext, profile: Profile, *, is_alone: bool = False) -> None:
        self.top, self.is_full, self.is_alone = top, profile is Profile.FULL, is_alone
        self._built: dict[Hashable, bytes] = {}
        self._day: tuple[datetime.datetime | None, str] = (None, "")
        self.today = timezone.localdate().isoformat()
        self._used: set[str] = set()
        self._delivered: dict[str, str] = {}
        self._prefix = f"{top.collection.identifier}--"

    def id_of(self, identifier: str) -> str:
        return self._full_id(identifier) if self.is_full else self._delivered_id(identifier)

    def new_id(self, unit: UnitInContext) -> str:
        name = self.id_of(unit.identifier)
        return self._unused(name, f".{unit.pk}") if self.is_full else name

    def _full_id(self, identifier: str) -> str:
        """The full profile gives back the ids that an import had to change because other collections have them."""
        if identifier == self.top.identifier:
            former = (s["text"] for s in self.top.get("as_imported") if s.get("kind") == "id" and is_id(s["text"]))
            identifier = next(former, identifier)
        else:
            identifier = identifier.removeprefix(self._prefix)
        return identifier if is_id(identifier) else xml_id(identifier)

    def _delivered_id(self, identifier: str) -> str:
        """Remembered, since a file may hold both `ref1` and `DE-1a-ref1`, and references must tell them apart."""
        if identifier not in self._delivered:
            self._delivered[identifier] = self._unused(delivered_id(identifier, self.top.institution.isil), "_")
        return self._delivered[identifier]

    def _unused(self, name: str, suffix: str) -> str:
        while name in self._used:
            name += suffix
        self._used.add(name)
        return name

    def holds(self, path: str) -> bool:
        return not self.is_alone and path.startswith(self.top.path)

    def extras(self, node: Node, **extras: Any) -> None:
        if self.is_full:
            set_extras(node, extras)

    def recalled(self, key: Hashable, build: Callable[..., object], *arguments: Any) -> bytes:
        """What `build(self, parent, *arguments)` adds to a parent, serialised.

        Most units repeat their holder, languages and names, so each of these is built once.
        """
        if (content := self._built.get(key)) is None:
            build(self, parent := Element("parent"), *arguments)
            content = b"".join(map(serialised, parent))
            if len(self._built) < _MOST_REMEMBERED:
                self._built[key] = content
        return content

    def day_of(self, moment: datetime.datetime) -> str:
        if moment != self._day[0]:
            self._day = moment, timezone.localdate(moment).isoformat()
        return self._day[1]


class Component:
    """One unit on its way out: a tree of what is its own, and the serialised parts that it shares with others."""

    __slots__ = ("closing", "did", "did_closing", "did_opening", "node")

    def __init__(self, tag: str, attributes: dict[str, str]) -> None:
        self.node = Element(tag, attributes)
        self.did = SubElement(self.node, "did")
        self.did.text = ""
        self.did_opening = self.did_closing = self.closing = b""

    def unclosed(self) -> bytes:
        """All but its end tag. Text cannot be mistaken for these tags, as it is escaped."""
        content = serialised(self.node)
        start, end = content.index(b"<did>") + len(b"<did>"), content.index(b"</did>")
        own, rest = content[start:end], content[end : content.rindex(b"</")]
        return b"".join((content[:start], self.did_opening, own, self.did_closing, rest, self.closing))


def serialised(node: Node) -> bytes:
    return tostring(node, encoding="utf-8")
