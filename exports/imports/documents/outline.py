"""The tree that is proposed for a document. Every word of every line lies in exactly one of its spans."""

from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

_MORE_THAN_ANY_LINE = 10**7


class Role(StrEnum):
    """What a line is."""

    HEADING = "heading"
    ENTRY = "entry"
    """An entry begins in it."""
    CONTINUATION = "continuation"
    """It goes on with the heading or entry that it stands in."""
    BOX = "box"
    """It names the box of the entries that follow."""
    PREFACE = "preface"
    LEFT_OUT = "left_out"


class Field(StrEnum):
    """What some words of an entry say."""

    SHELFMARK = "shelfmark"
    NOTATION = "notation"
    """The number of a heading."""
    TITLE = "title"
    DATES = "dates"
    EXTENT = "extent"
    BOX = "box"
    FOLDER = "folder"
    CONTAINS = "contains"
    """Enthält."""
    ALSO_CONTAINS = "also_contains"
    """Darin."""
    NOTE = "note"
    WRITER = "writer"
    ADDRESSEE = "addressee"
    PLACE = "place"
    LANGUAGE = "language"
    SUBJECT = "subject"
    LABEL = "label"
    """It only names the field that follows, as “Laufzeit:” does."""


class Span(NamedTuple):
    """A stretch of a line's `text`."""

    line: int
    start: int
    end: int


class Marked(NamedTuple):
    span: Span
    field: Field
    is_cited: bool = False
    """Its words also lie in another span: a writer's name within the title, or a box that holds for several entries."""


class Doubt(NamedTuple):
    line: int
    message: str


@dataclass
class Entry:
    """A heading or an entry: one future unit."""

    lines: list[int]
    parent: int | None
    """The key of the entry that it lies in."""
    is_heading: bool = False
    marks: list[Marked] = field(default_factory=list)
    start: int = 0
    """Where it begins in its first line, which the archivist has split if this is not 0."""

    @property
    def key(self) -> int:
        """The number of its first line. One that begins within a line has a key beyond those of all lines."""
        return self.lines[0] + self.start * _MORE_THAN_ANY_LINE


class LeftOut(NamedTuple):
    span: Span
    reason: str


@dataclass
class Outline:
    roles: list[Role]
    """One for each line."""
    entries: list[Entry]
    """In the document's order."""
    preface: list[int]
    """The lines that become the collection's prose."""
    left_out: list[LeftOut]
    doubts: list[Doubt]
