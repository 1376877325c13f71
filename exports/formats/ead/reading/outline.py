"""A finding aid that has been read: its tree in memory, and the descriptions in a temporary file."""

from collections import Counter
from collections.abc import Callable, Container
from dataclasses import dataclass, field
from operator import attrgetter
from typing import IO, NamedTuple

import orjson

from cataloguing.cells.words import level_named
from cataloguing.description.levels import RANK, Level
from core.elements.declaration import INTERNAL, Description, Statement
from core.elements.statements import filled
from core.text.checksums import short_checksum
from exports.formats.ead.reading import report
from exports.formats.ead.reading.dialects import LEVELS
from exports.formats.ead.reading.partial import Context, StatedHolder
from exports.formats.xml import Node

_RANKED = tuple(Level.values)


@dataclass(slots=True, eq=False)
class FileUnit:
    """A unit of the file."""

    parent: "FileUnit | None"
    line: int
    source_id: str
    source_level: str
    is_internal: bool
    is_hidden: bool
    """It is internal, or lies in a unit that is."""
    level: str = ""
    key: str = ""
    """What an update knows it by."""
    name: str = ""
    """Only if it has no id of its own: its shelfmark, or a blank and its title."""
    former_name: str = ""
    """The same as earlier releases read it, which took a filler for a value and knew fewer labels."""
    holder: StatedHolder | None = None
    added: Description | None = None
    """Statements that follow from other parts of the file."""
    stored: tuple[int, int] = (0, 0)
    line_shift: int = 0

    def add(self, name: str, statement: Statement) -> None:
        self.added = self.added or {}
        self.added.setdefault(name, []).append(statement)

    def line_of(self, node: Node) -> int:
        return line + self.line_shift if (line := node.sourceline) else self.line


class Marks(NamedTuple):
    """What tells one finding aid from another."""

    top_id: str = ""
    eadid: str = ""
    title: str = ""
    shelfmark: str = ""


@dataclass
class FindingAid:
    context: Context
    spool: IO[bytes]
    entries: list[FileUnit] = field(default_factory=list)
    """In the order of the file."""
    is_tectonics: bool = False
    is_findbuch: bool = False
    is_delivery: bool = False
    """One of our own deliveries, which leave out all that is internal."""
    marks: Marks = field(default_factory=Marks)
    owner: StatedHolder | None = None
    """The holding institution, where the file gives its ISIL."""
    agency: str = ""
    """The ISIL of whoever made the file."""
    inherited_closures: list[Statement] = field(default_factory=list)
    """What closed the top from above, where a full export holds only a branch."""

    @property
    def root(self) -> FileUnit:
        return self.entries[0]

    def store(self, entry: FileUnit, description: Description) -> None:
        self.context.report.count(description)
        content = orjson.dumps(description)
        entry.stored = (self.spool.seek(0, 2), self.spool.write(content))

    def take(self, entry: FileUnit) -> Description:
        """What was stored, to be amended and stored again."""
        description = self._stored(entry)
        self.context.report.count(description, -1)
        return description

    def _stored(self, entry: FileUnit) -> Description:
        self.spool.seek(entry.stored[0])
        description: Description = orjson.loads(self.spool.read(entry.stored[1]))
        return description

    def description_of(self, entry: FileUnit) -> Description:
        description = self._stored(entry)
        for name, statements in entry.added.items() if entry.added else ():
            own = description.get(name, [])
            known = {statement.get("unit") for statement in own} - {None}
            description[name] = own + [statement for statement in statements if statement.get("unit") not in known]
        return description


def choose_levels(aid: FindingAid) -> None:
    """A level of ours stays unless it turns back. Any other is mapped so that it fits between those."""
    floors: dict[FileUnit | None, int] = {None: 0}
    for entry in aid.entries:
        rank = RANK.get(entry.source_level, -1) if entry.parent else 0
        floors[entry] = max(rank, floors[entry.parent])
        entry.level = _RANKED[rank] if rank == floors[entry] else ""
    ceilings: dict[FileUnit | None, int] = {}
    for entry in reversed(aid.entries):
        ceiling = RANK[entry.level] if entry.level else ceilings.get(entry, RANK[Level.ITEM])
        ceilings[entry.parent] = min(ceiling, ceilings.get(entry.parent, ceiling))
    for entry in aid.entries:
        if not entry.level and entry.parent:
            named = LEVELS.get(entry.source_level.lower()) or level_named(entry.source_level)
            usual = named or (Level.CLASS if entry in ceilings else Level.FILE)
            rank = min(RANK[usual], ceilings.get(entry, RANK[Level.ITEM]))
            entry.level = _RANKED[max(rank, RANK[entry.parent.level])]
            is_sure = entry.level == named or not entry.source_level
            kind, value = report.LEVEL_MAPPED if is_sure else report.LEVEL_GUESSED, entry.source_level or "–"
            aid.context.report.repaired(kind, entry.line, f"{value} → {Level(entry.level).label}", entry)
        if entry.source_level and entry.source_level != entry.level:
            entry.add("as_imported", {"kind": "level", "text": entry.source_level})


def choose_keys(aid: FindingAid) -> None:
    for entry, key in _keys(aid, attrgetter("name")).items():
        entry.key = key


def keep_former_keys(aid: FindingAid, stored: Container[str]) -> None:
    """A unit that an earlier release imported under another key is still the same unit."""
    if any(entry.former_name != entry.name for entry in aid.entries):
        in_use = {entry.key for entry in aid.entries}
        for entry, key in _keys(aid, attrgetter("former_name")).items():
            if entry.key not in stored and key in stored and key not in in_use:
                entry.key = key


def _keys(aid: FindingAid, name_of: Callable[[FileUnit], str]) -> dict[FileUnit, str]:
    """Its id; else its shelfmark, if no other has it; else its name and its place under its parent."""
    names = Counter(map(name_of, aid.entries))
    keys: dict[FileUnit, str] = {}
    seen: Counter[str] = Counter()
    for entry in aid.entries:
        if entry.parent is None:
            keys[entry] = "/"
        elif aid.context.by_id.get(entry.source_id) is entry:
            keys[entry] = f"#{entry.source_id}"
        else:
            name = name_of(entry)
            place = name if names[name] == 1 and not name.startswith(" ") else f"{keys[entry.parent]}\0{name}"
            seen[place] += 1
            keys[entry] = short_checksum(f"{place}\0{seen[place]}")
    return keys


def note_other_holders(aid: FindingAid, owner: StatedHolder, other_name: str = "") -> None:
    """A unit gets a statement only where its holder is not that of its parent. The file may call `owner` otherwise."""
    held: dict[FileUnit | None, StatedHolder] = {None: owner}
    for entry in aid.entries:
        own, above = entry.holder, held[entry.parent]
        if own and not own.isil and own.name in (owner.name, other_name):
            own = owner
        if own and (own.isil != above.isil if own.isil else own.name != above.name):
            entry.add("holder", holder_statement(own))
            aid.context.report.repaired(report.OTHER_HOLDER, entry.line, own.name or own.isil, entry)
            above = own
        held[entry] = above


def holder_statement(holder: StatedHolder) -> Statement:
    parts = {"text": holder.name, "isil": holder.isil, "gnd_id": holder.gnd_id, INTERNAL: holder.is_internal}
    return filled(parts)
