"""What every reader of a document gives: its lines, with all that shows how they were set. Lengths are in points."""

from dataclasses import dataclass, field
from enum import StrEnum
from functools import cached_property


class Furniture(StrEnum):
    """What belongs to the book, and not to the list."""

    RUNNING_HEAD = "running_head"
    """At the head or the foot of many pages."""
    PAGE_NUMBER = "page_number"
    CONTENTS = "contents"
    INDEX = "index"
    FOOTNOTE = "footnote"


@dataclass(frozen=True)
class Piece:
    """The part of a line that a tab, a wide gap or the edge of a table's cell sets off."""

    text: str
    left: float
    right: float
    """Estimated, unless the document is a PDF."""
    is_bold: bool = False
    is_italic: bool = False
    """Both hold for most of its letters."""
    is_hyphenated: bool = False
    """Its last sign is a hyphen that only breaks a word, which goes on below it in the same column."""


@dataclass(frozen=True)
class Line:
    """A printed line of a PDF or a text file, or a whole paragraph of a word processor's file. It is never blank."""

    number: int
    """Its index among the document's lines."""
    page: int
    """From 1."""
    pieces: tuple[Piece, ...]
    size: float = 0
    """Of its type, or 0 where that is not known."""
    space_before: float = 0
    """Beyond the usual distance between lines, counted in lines. Empty paragraphs and lines end up here."""
    style: str = ""
    """The name of its paragraph style. An automatic style counts as the one that it rests on."""
    outline_level: int = 0
    """From 1, if the document itself calls it a heading."""
    numbering: str = ""
    """The number or bullet that the word processor puts before it. It is also the text of the first piece."""
    bold: tuple[tuple[int, int], ...] = ()
    """Where in `text` bold type starts and ends."""
    is_hyphenated: bool = False
    """Its last sign is a hyphen that only breaks a word, and goes when the lines are joined."""
    furniture: Furniture | None = None
    follows_break: bool = False
    """It is the rest of the paragraph above, after a line break that was typed; or of a table's row."""
    top: float = 0
    """How far down its page it stands, in a PDF or a text file."""

    @cached_property
    def text(self) -> str:
        """The pieces, with a tab between them. Every offset into a line counts in this."""
        return "\t".join(piece.text for piece in self.pieces)

    @property
    def left(self) -> float:
        return self.pieces[0].left


@dataclass
class Document:
    lines: list[Line]
    has_paragraphs: bool
    """Whether each line is a whole paragraph, so that none is the wrapped rest of another."""
    tables: list[range] = field(default_factory=list)
    """The numbers of the lines that are the rows of each real table."""
    remarks: list[str] = field(default_factory=list)
    """What the reader passed over or chose, such as pictures or an encoding, for the import's report."""
