"""What DOCX and ODT have in common: paragraphs and tables. Lengths are in points from the left margin."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from django.utils.translation import gettext as _
from django.utils.translation import gettext_noop

from exports.formats.documents.lines import Furniture
from exports.formats.documents.pieces import Run, plain

TAB, LINE_BREAK, PAGE_BREAK, RENDERED_BREAK = "\t", "\n", "\f", "\x1c"
"""Each is the whole text of a run. The last is where the word processor began a page when the file was saved."""
BREAKS = (LINE_BREAK, PAGE_BREAK, RENDERED_BREAK)

COMMENT = gettext_noop("Page %(page)s: a comment is left out: “%(text)s”")
DELETED = gettext_noop("Page %(page)s: text that a tracked change deletes is left out: “%(text)s”")
HIDDEN = gettext_noop("Page %(page)s: hidden text is left out: “%(text)s”")
STRUCK = gettext_noop("Page %(page)s: text that is struck through is read like the rest: “%(text)s”")
OBJECT = gettext_noop("Page %(page)s: a picture or an embedded object is left out.")


class TabStop(NamedTuple):
    position: float
    is_right: bool = False


@dataclass
class Paragraph:
    runs: list[Run] = field(default_factory=list)
    style: str = ""
    outline_level: int = 0
    numbering: str = ""
    left: float = 0
    first_line: float = 0
    """Beyond `left`, and negative where it hangs."""
    alignment: str = ""
    """Empty, `center` or `right`."""
    tab_stops: list[TabStop] = field(default_factory=list)
    space_above: float = 0
    space_below: float = 0
    furniture: Furniture | None = None
    footnotes: list["Paragraph"] = field(default_factory=list)
    passed_over: dict[str, list[str]] = field(default_factory=dict)
    """The parts of a text, by the message that tells of it."""

    def pass_over(self, message: str, text: str = "") -> None:
        self.passed_over.setdefault(message, []).append(text)

    def remarks(self, page: int) -> Iterator[str]:
        for message, parts in self.passed_over.items():
            if (text := plain("".join(parts)).strip()) or message == OBJECT:
                yield _(message) % {"page": page, "text": text}

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs if run.text not in (PAGE_BREAK, RENDERED_BREAK))


@dataclass
class Cell:
    blocks: list["Block"]
    column: int
    """From 0."""
    width: int = 1
    height: int = 1
    """Both are counted in cells."""


@dataclass
class Table:
    widths: list[float]
    rows: list[list[Cell]]


Block: TypeAlias = Paragraph | Table


@dataclass
class Body:
    blocks: list[Block]
    width: float
    knows_pages: bool
    """Whether the file notes where its pages began."""


def as_furniture(blocks: list[Block], kind: Furniture) -> list[Paragraph]:
    paragraphs = list(paragraphs_in(blocks))
    for paragraph in paragraphs:
        paragraph.furniture = kind
    return paragraphs


def text_of(blocks: list[Block]) -> str:
    return " ".join(paragraph.text for paragraph in paragraphs_in(blocks))


def paragraphs_in(blocks: list[Block]) -> Iterator[Paragraph]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block
        else:
            for row in block.rows:
                for cell in row:
                    yield from paragraphs_in(cell.blocks)
