"""Checksums of what a file said, by which an update tells the file's changes from those made here."""

from typing import NamedTuple
from zlib import crc32

import orjson

from cataloguing.models import Unit, UnitDraft
from core.elements.declaration import Description
from exports.formats.ead.reading.outline import FileUnit

LEVEL, AUDIENCE = "@level", "@audience"


class Known(NamedTuple):
    pk: int
    parent: int
    stored: int
    """The checksum of the unit as the import left it."""
    said: str
    """`element:checksum` for each element of the file, with a `!` if it had internal statements."""

    def __str__(self) -> str:
        return f"{self.pk} {self.parent} {self.stored} {self.said}"

    @classmethod
    def read(cls, line: str) -> "Known":
        pk, parent, stored, said = line.split(" ", 3)
        return cls(int(pk), int(parent), int(stored), said)

    def had_internal(self, name: str) -> bool:
        return any(part.startswith(f"{name}:") and part.endswith("!") for part in self.said.split(" "))


def said_by(entry: FileUnit, description: Description) -> str:
    """Take it before the links are resolved, so that merging records does not count as a change of the file."""
    parts = [f"{LEVEL}:{entry.level} {AUDIENCE}:{entry.is_internal:d}"]
    for name, statements in description.items():
        content = orjson.dumps(statements)
        parts.append(f"{name}:{crc32(content):x}!" if b'"internal":true' in content else f"{name}:{crc32(content):x}")
    return " ".join(parts)


def differing(one: str, other: str) -> set[str]:
    return {part.partition(":")[0] for part in set(one.split(" ")) ^ set(other.split(" "))}


def checksum(unit: Unit | UnitDraft) -> int:
    description = unit.description
    if unit.parent_id is None:  # a Tektonik writes these
        description = {name: s for name, s in description.items() if name not in ("tectonics", "unmapped")}
    return crc32(orjson.dumps((unit.level, unit.audience, description), option=orjson.OPT_SORT_KEYS))
