"""Sets paragraphs and tables as lines: follows their tabs and indents, and counts the pages."""

import re
from collections.abc import Iterator
from dataclasses import replace
from itertools import accumulate, chain, groupby, zip_longest

from django.utils.translation import gettext as _

from exports.formats.documents.limits import check_length
from exports.formats.documents.lines import Document, Furniture, Line
from exports.formats.documents.pieces import Run, Stretch, set_pieces, usual_size
from exports.formats.documents.word_processing.blocks import (
    BREAKS,
    LINE_BREAK,
    PAGE_BREAK,
    RENDERED_BREAK,
    TAB,
    Body,
    Cell,
    Paragraph,
    Table,
    TabStop,
    paragraphs_in,
)

_DEFAULT_TAB, _DEFAULT_SIZE, _LINE_HEIGHT = 35.4, 11, 1.2
_LETTER, _BLANK = 0.48, 0.27
"""Usual widths, as shares of the type's size."""
_APART = (Furniture.FOOTNOTE, Furniture.RUNNING_HEAD)
_LINES_OF_A_PAGE = 80
_GAP = re.compile("([ \xa0]{3,})")


def set_lines(body: Body) -> Document:
    setter = _Setter(body.width)
    for block in body.blocks:
        if isinstance(block, Table):
            setter.add_table(block)
        else:
            setter.add_paragraph(block)
    if not body.knows_pages and len(setter.lines) > _LINES_OF_A_PAGE * setter.page:
        message = _("The file does not note where its pages begin, so only typed page breaks are counted.")
        setter.remarks.append(message)
    return Document(_without_usual_space(setter.lines), True, setter.tables, setter.remarks)


class _Setter:
    def __init__(self, width: float) -> None:
        self.width = width
        self.lines: list[Line] = []
        self.tables: list[range] = []
        self.remarks: list[str] = []
        self.characters = 0
        self.page, self.empty_lines, self.space_below = 1, 0, 0.0
        self.is_page_fresh = True
        """Word notes a page break that was typed once more as a rendered one."""

    def add_paragraph(self, paragraph: Paragraph) -> None:
        if paragraph.furniture in _APART:
            runs = [run for run in paragraph.runs if run.text != RENDERED_BREAK]
            self._add(paragraph, [Stretch(runs, 0, self.width)])
            self._add_asides(paragraph)
            return
        count = len(self.lines)
        for index, runs in enumerate(_broken(paragraph.runs)):
            start = next((at for at, run in enumerate(runs) if run.text.strip()), len(runs))
            self._turn_pages(runs[:start])
            stretches = _stretches(paragraph, runs, 0, self.width, is_first=index == 0)
            if not self._add(paragraph, stretches, follows_break=len(self.lines) > count):
                self.empty_lines += 1
            self._turn_pages(runs[start:])
        self.space_below = paragraph.space_below
        self._add_asides(paragraph)

    def _add_asides(self, paragraph: Paragraph) -> None:
        self.remarks += paragraph.remarks(self.page)
        for footnote in paragraph.footnotes:
            self.add_paragraph(footnote)

    def add_table(self, table: Table) -> None:
        """A row is one line, and the further paragraphs of its cells follow it side by side."""
        edges, start = [0, *accumulate(table.widths)], len(self.lines)
        for row in table.rows:
            paragraphs = [list(paragraphs_in(cell.blocks)) for cell in row]
            runs = max(([run for one in cell for run in one.runs] for cell in paragraphs), key=_breaks_in, default=[])
            first_word = next((at for at, run in enumerate(runs) if run.text.strip()), len(runs))
            self._turn_pages(runs[:first_word])
            first = next((one for cell in paragraphs for one in cell if one.text.strip() or one.numbering), Paragraph())
            columns = [list(self._lines_of(cell, edges)) for cell in row]
            for index, beside in enumerate(zip_longest(*columns, fillvalue=[])):
                self._add(first, [stretch for cell in beside for stretch in cell], follows_break=index > 0)
            self._turn_pages(runs[first_word:])
            for paragraph in chain.from_iterable(paragraphs):
                self._add_asides(paragraph)
        if len(self.lines) > start:
            self.tables.append(range(start, len(self.lines)))

    def _lines_of(self, cell: Cell, edges: list[float]) -> Iterator[list[Stretch]]:
        left, right = (
            edges[column] if column < len(edges) else edges[-1] + (column + 1 - len(edges)) * 2 * _DEFAULT_TAB
            for column in (cell.column, cell.column + cell.width)
        )
        for paragraph in paragraphs_in(cell.blocks):
            for index, runs in enumerate(_broken(paragraph.runs)):
                if stretches := _stretches(paragraph, runs, left, right, is_first=index == 0):
                    yield stretches

    def _turn_pages(self, runs: list[Run]) -> None:
        for run in runs:
            if run.text == PAGE_BREAK or (run.text == RENDERED_BREAK and not self.is_page_fresh):
                self.page, self.is_page_fresh = self.page + 1, True
            elif run.text.strip():
                self.is_page_fresh = False

    def _add(self, paragraph: Paragraph, stretches: list[Stretch], *, follows_break: bool = False) -> bool:
        pieces, bold = set_pieces(stretches)
        if not pieces:
            return False
        self.characters += sum(len(piece.text) for piece in pieces)
        check_length(pages=self.page, lines=len(self.lines) + 1, characters=self.characters)
        size = usual_size(run for stretch in stretches for run in stretch.runs)
        points = 0 if follows_break else max(paragraph.space_above, self.space_below)
        line = Line(
            len(self.lines),
            self.page,
            pieces,
            size,
            round(self.empty_lines + points / (_LINE_HEIGHT * (size or _DEFAULT_SIZE)), 1),
            paragraph.style,
            0 if follows_break else paragraph.outline_level,
            pieces[0].text if paragraph.numbering.strip() and not follows_break else "",
            bold,
            furniture=paragraph.furniture,
            follows_break=follows_break,
        )
        self.lines.append(line)
        if paragraph.furniture not in _APART:
            self.empty_lines, self.space_below = 0, 0
        return True


def _breaks_in(runs: list[Run]) -> tuple[int, int]:
    """Each cell of a row notes the same page break."""
    return sum(run.text in (PAGE_BREAK, RENDERED_BREAK) for run in runs), len(runs)


def _broken(runs: list[Run]) -> list[list[Run]]:
    parts: list[list[Run]] = [[]]
    has_text = False
    for run in runs:
        if run.text == LINE_BREAK or (run.text == PAGE_BREAK and has_text):
            parts.append([])
        parts[-1].append(run)
        has_text = has_text or bool(run.text.strip())
    return parts


def _stretches(paragraph: Paragraph, runs: list[Run], left: float, right: float, *, is_first: bool) -> list[Stretch]:
    runs = [run for run in runs if run.text not in BREAKS]
    if is_first and paragraph.numbering.strip():
        like = next((run for run in runs if run.text.strip()), Run(""))
        runs = [like._replace(text=paragraph.numbering), Run(TAB), *runs]
    hanging = [TabStop(paragraph.left)] if paragraph.first_line < 0 else []
    stops = sorted(paragraph.tab_stops + hanging)
    at, stop = paragraph.left + paragraph.first_line * is_first, TabStop(0)
    stretches: list[Stretch] = []
    for is_gap, group in groupby(_at_gaps(runs), _is_gap):
        part = list(group)
        if is_gap:
            for gap in part:
                if gap.text == TAB:
                    beyond = (one for one in stops if one.position > at + 1)
                    stop = next(beyond, TabStop(((at + 1) // _DEFAULT_TAB + 1) * _DEFAULT_TAB))
                else:
                    stop = TabStop(at + len(gap.text) * _BLANK * (gap.size or _DEFAULT_SIZE))
                at = stop.position
        elif any(run.text.strip() for run in part):
            width = sum(len(run.text) * _LETTER * (run.size or _DEFAULT_SIZE) for run in part)
            start = at - width if stop.is_right else at
            if stretches:
                start = max(start, stretches[-1].left - left + 1)
            stretches.append(Stretch(part, left + start, min(left + start + width, max(right, left + start + 1))))
            at = start + width
            # Widths are only estimated, and a text may wrap: where a stop was set, the next tab is meant for it.
            at = min([at, *(one.position - 2 for one in stops if one.position > start + 2)])
            if at > right - left:
                at = start + 1
    if paragraph.alignment and stretches:
        shift = max(right - stretches[-1].right, 0) / (2 if paragraph.alignment == "center" else 1)
        return [Stretch(part, start + shift, end + shift) for part, start, end in stretches]
    return stretches


def _at_gaps(runs: list[Run]) -> Iterator[Run]:
    """Word cuts its runs anywhere, also among the blanks that a typist has put for a tab."""
    for like, group in groupby(runs, lambda run: run if run.text == TAB else run._replace(text="")):
        if like.text:
            yield from group
        else:
            yield from (like._replace(text=text) for text in _GAP.split("".join(run.text for run in group)) if text)


def _is_gap(run: Run) -> bool:
    return run.text == TAB or bool(_GAP.fullmatch(run.text))


def _without_usual_space(lines: list[Line]) -> list[Line]:
    spaces = sorted(line.space_before for line in lines if not (line.follows_break or line.furniture))
    if not spaces or not (usual := spaces[len(spaces) // 10]):
        return lines
    return [replace(line, space_before=max(round(line.space_before - usual, 1), 0)) for line in lines]
