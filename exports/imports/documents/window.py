"""The stretch of a proposal that the workbench shows: some lines, each run of them beside what it becomes."""

from bisect import bisect_left
from collections import defaultdict
from dataclasses import dataclass, field
from typing import NamedTuple

from django.utils.safestring import SafeString
from django_stubs_ext import StrOrPromise

from cataloguing.cells.columns import column_named
from core.text.shortening import shortened
from exports.imports.documents.fields.cells import cells_of
from exports.imports.documents.lists import Proposal
from exports.imports.documents.outline import Entry, Field, Marked, Role
from exports.imports.documents.source import Measure, drawn
from exports.imports.documents.tools import ROLES

_REACH = 70
"""Lines on either side."""
_MOST_STEPS = 8


class ShownLine(NamedTuple):
    number: int
    page: int
    begins_page: bool
    is_spaced: bool
    role: Role
    role_label: StrOrPromise
    html: SafeString
    doubts: list[str]


class Node(NamedTuple):
    is_heading: bool
    steps: range
    trail: str
    number: str
    """Its shelfmark or notation."""
    title: str
    dates: str
    others: list[tuple[str, str]]


@dataclass
class Block:
    """Lines that follow one another and have one fate."""

    fate: tuple[object, ...]
    nodes: list[Node]
    """Those that begin in its first line."""
    part_of: str
    """The entry that it goes on with, after a page's end or the window's beginning."""
    reason: str
    """Why it is left out, if it is."""
    is_preface: bool
    lines: list[ShownLine] = field(default_factory=list)


class Window:
    def __init__(self, proposal: Proposal, line: int) -> None:
        self.proposal, self.lines = proposal, proposal.document.lines
        self.line = min(line, len(self.lines) - 1)
        self.numbers = range(max(self.line - _REACH, 0), min(self.line + _REACH + 1, len(self.lines)))
        self.doubted = sorted({doubt.line for doubt in proposal.outline.doubts})

    @property
    def pages(self) -> int:
        return self.lines[-1].page

    @property
    def entries(self) -> int:
        return sum(not entry.is_heading for entry in self.proposal.outline.entries)

    def blocks(self) -> list[Block]:
        self._index()
        blocks: list[Block] = []
        for number in self.numbers:
            role, owner = self.proposal.outline.roles[number], self._owners.get(number)
            reason = "" if owner else self._reasons.get(number, "")
            fate = (owner.key,) if owner else (role, reason)
            if not blocks or blocks[-1].fate != fate or self._beginning[number]:
                nodes = [self._node(entry) for entry in self._beginning[number]]
                part_of = shortened(self._title_of(owner), 60) if owner and not nodes else ""
                blocks.append(Block(fate, nodes, part_of, reason, role == Role.PREFACE))
            blocks[-1].lines.append(self._shown(number, is_first=not blocks[-1].lines))
        return blocks

    def _index(self) -> None:
        outline, shown = self.proposal.outline, self.numbers
        self._marks: dict[int, dict[Marked, None]] = defaultdict(dict)
        self._beginning: dict[int, list[Entry]] = defaultdict(list)
        self._owners: dict[int, Entry] = {}
        for entry in outline.entries:
            for mark in entry.marks:
                if mark.span.line in shown:
                    self._marks[mark.span.line][mark] = None
            self._beginning[entry.lines[0]].append(entry)
            self._owners |= {number: entry for number in entry.lines if number in shown}
        self._reasons = {span.line: reason for span, reason in outline.left_out}
        self._doubts: dict[int, list[str]] = defaultdict(list)
        for number, message in dict.fromkeys(outline.doubts):
            self._doubts[number].append(message)
        self._measure = Measure.of(self.lines)

    def _shown(self, number: int, *, is_first: bool) -> ShownLine:
        line, role = self.lines[number], self.proposal.outline.roles[number]
        named_above = set() if is_first else {mark.field for mark in self._marks[number - 1]}
        return ShownLine(
            number=number,
            page=line.page,
            begins_page=not number or line.page != self.lines[number - 1].page,
            is_spaced=line.space_before >= 0.5,
            role=role,
            role_label=ROLES[role].label,
            html=drawn(line, list(self._marks[number]), self._measure, {Field.LABEL, *named_above}),
            doubts=self._doubts[number],
        )

    def _node(self, entry: Entry) -> Node:
        cells, above = dict(cells_of(self.proposal.document, entry)), self.proposal.above(entry)
        number = cells.pop("shelfmark", "") or cells.pop("notation", "")
        title, dates = cells.pop("title"), cells.pop("dates", "")
        others = [(column.label, shortened(text, 120)) for key, text in cells.items() if (column := column_named(key))]
        trail = " › ".join(shortened(self._title_of(one), 50) for one in above)
        steps = range(min(len(above), _MOST_STEPS))
        return Node(entry.is_heading, steps, trail, number, shortened(title, 240), dates, others)

    def _title_of(self, entry: Entry) -> str:
        return " ".join(self.lines[entry.lines[0]].text[entry.start :].split())


def first_line_of_page(proposal: Proposal, page: int) -> int:
    return bisect_left(proposal.document.lines, page, key=lambda line: line.page)
