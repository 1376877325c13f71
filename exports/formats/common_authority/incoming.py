"""A record as a file states it, whatever the format."""

import re
from dataclasses import dataclass, field
from typing import Any

from authority.description.identities import IDENTITY
from authority.gnd.numbers import valid_number
from authority.search.identifiers import recognise
from core.elements.declaration import INTERNAL, ORIGIN, Description, Statement, first_text
from core.elements.statements import filled
from core.text.checksums import checksum
from core.text.folding import clean_line

PARAGRAPHS = "paragraphs"
"""In a statement's `origin`: those of its note, which is one line."""
URI = "URI"
"""The kind of an identifier that is an address in no well-known file."""
WITH_AGENCY = re.compile(r"\(([^()]+)\)\s*(.+)")
"""An identifier as MARC gives it: (DE-101)040000028."""
_GND = re.compile(r"(?:https?://\S+/gnd/|\(DE-588\)\s*)([\dXx-]+)(?:[/?#.]\S*)?")
ENTITY_TYPES = {"person": "person", "family": "family", "body": "corporateBody"}
NAMED = "named"
"""In a linked relation's `origin`: by record, the name and address under which a file spoke of it."""


@dataclass
class Stated:
    """A relation: what the party with this name and address is to the record."""

    role: str
    is_inverse: bool = False
    name: str = ""
    address: str = ""
    note: str = ""
    dates: str = ""
    origin: dict[str, Any] = field(default_factory=dict)

    @property
    def digest(self) -> str:
        party = self.name, self.address, self.origin.get(IDENTITY)
        return digest([self.role, self.is_inverse, party, self.note, self.dates])


@dataclass
class Incoming:
    format: str
    kind: str = ""
    agency: str = ""
    record_id: str = ""
    has_internal_id: bool = False
    fingerprint: str = ""
    """Of the record that Konvolut exported it from."""
    distinction: str = ""
    """Set where another entity has come here under the same agency and identifier."""
    gnd_id: str = ""
    former_gnd_ids: list[str] = field(default_factory=list)
    is_publishable: bool = True
    is_deleted: bool = False
    """Its source says no more than that."""
    description: Description = field(default_factory=dict)
    relations: list[Stated] = field(default_factory=list)
    identity: str = ""
    """The further identity that is being read, if any."""
    _seen: set[str] = field(default_factory=set, repr=False)

    @property
    def name(self) -> str:
        return first_text(self.description, "name")

    def add(self, element: str, **parts: Any) -> None:
        """Empty parts are left out, and so are a statement that says nothing and one that was made before."""
        origin = self._marked(parts.get(ORIGIN) or {})
        if "\n" in (note := parts.get("note", "")):
            parts["note"], origin[PARAGRAPHS] = note.replace("\n", " "), note.split("\n")
        statement = filled(parts | {ORIGIN: origin})
        key = statement_digest(element, statement) + origin.get("address", "") + self.identity
        if statement.keys() - {INTERNAL, ORIGIN, "kind", "heading"} and key not in self._seen:
            self._seen.add(key)
            self.description.setdefault(element, []).append(statement)

    def mark_internal(self) -> None:
        """All that has been said so far. The authorised name cannot be internal."""
        for element in self.description.keys() - {"name"}:
            self.description[element] = [statement | {INTERNAL: True} for statement in self.description[element]]

    def relate(self, stated: Stated) -> None:
        stated.origin = self._marked(stated.origin)
        self.relations.append(stated)

    def add_identifier(self, text: str, kind: str = "", url: str = "") -> None:
        if is_address(text):
            known = recognise(text)
            kind, text, url = (*known, text) if known else (URI, text, "")
        if text:
            self.add("identifiers", text=text, kind=kind, url=url if is_address(url) else "")

    def _marked(self, origin: dict[str, Any]) -> dict[str, Any]:
        return origin | ({IDENTITY: self.identity} if self.identity else {})


def joined(*texts: str, by: str = "; ") -> str:
    return by.join(dict.fromkeys(filter(None, texts)))


def relation_as_text(role: str, *said: str) -> Statement:
    """For the element `unmapped`, where a relation cannot be stored as one."""
    return {"kind": "relation", "text": clean_line(joined(role, joined(*said), by=": "))}


def digest(value: object) -> str:
    return checksum(repr(value))[:12]


def statement_digest(element: str, statement: Statement) -> str:
    """Equal for statements that say the same, whoever may see them and however a file put them."""
    return digest([element, sorted(item for item in statement.items() if item[0] not in (ORIGIN, INTERNAL))])


def is_address(text: str) -> bool:
    return text.lower().startswith(("http://", "https://"))


def gnd_number_in(text: str) -> str:
    """Only where the text itself says that it is one: other files have numbers of the same shape."""
    return valid_number(found[1]) if (found := _GND.fullmatch(text)) else ""
