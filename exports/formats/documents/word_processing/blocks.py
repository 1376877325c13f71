"""What DOCX and ODT have in common: paragraphs and tables. Lengths are in points from the left margin."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple, TypeAlias

from exports.formats.documents.lines import Furniture
from exports.formats.documents.pieces import Run

TAB, LINE_BREAK, PAGE_BREAK, RENDERED_BREAK = "\t", "\n", "\f", "\x1c"
"""Each is the whole text of a run. The last is where the word processor began a page when the file was saved."""
BREAKS = (LINE_BREAK, PAGE_BREAK, RENDERED_BREAK)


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
    remarks: list[str]


def paragraphs_in(blocks: list[Block]) -> Iterator[Paragraph]:
    for block in blocks:
        if isinstance(block, Paragraph):
            yield block
        else:
            for row in block.rows:
                for cell in row:
                    yield from paragraphs_in(cell.blocks)
