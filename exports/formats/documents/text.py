"""Plain text, where blanks and tabs are all that shows a layout. It is measured as a typewriter would set it."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from exports.formats.documents.limits import check_length
from exports.formats.documents.lines import Document, Line
from exports.formats.documents.pieces import Run, Stretch, set_pieces

_LETTER_WIDTH, _LINE_HEIGHT, _TAB_WIDTH = 6, 12, 8
_WIDEST_PRINTED_LINE = 160
_LINE_END = re.compile("\r\n|[\n\r\v\x85\u2028\u2029]")
_WORDS = re.compile(r"\S+(?:[^\S\t]\S+)*")
_LETTER_SPACED = re.compile(r"(?<!\S)(?:[^\W\d_] ){4}(?:[^\W\d_] {1,3})*[^\W\d_](?!\S)")
"""Typists stress a heading so: `W e r k e`."""


def read_text(text: str) -> Document:
    check_length(pages=text.count("\f"), lines=max(text.count("\n"), text.count("\r")), characters=len(text))
    rows = [
        (page, height, _LETTER_SPACED.sub(_closed_up, row))
        for page, on_page in enumerate(text.split("\f"), 1)
        for height, row in enumerate(_LINE_END.split(on_page), 1)
    ]
    check_length(lines=len(rows))
    starts = Counter(words.start() for *_place, row in rows for words in _WORDS.finditer(row.expandtabs(_TAB_WIDTH)))
    often = max(3, starts.total() / 25)
    columns = {start for start, count in starts.items() if count >= often}
    lines: list[Line] = []
    empty = 0
    for page, height, row in rows:
        pieces, _bold = set_pieces(_stretches(row, columns))
        if pieces:
            lines.append(Line(len(lines), page, pieces, space_before=empty, top=height * _LINE_HEIGHT))
        empty = 0 if pieces else empty + 1
    if sum(line.space_before > 0 for line in lines) > 0.95 * len(lines) > 10:
        lines = [replace(line, space_before=max(line.space_before - 1, 0)) for line in lines]
    return Document(lines, has_paragraphs=any(len(line.text) > _WIDEST_PRINTED_LINE for line in lines))


def _closed_up(spaced: re.Match[str]) -> str:
    words = " ".join(word.replace(" ", "") for word in re.split(" {2,}", spaced[0]))
    return words.ljust(len(spaced[0])) if spaced.string[spaced.end() :].startswith(("  ", "\t")) else words


def _stretches(row: str, columns: set[int]) -> Iterator[Stretch]:
    """Two blanks are also typed after a full stop or by mistake, so they set a piece off only at a column."""
    runs: list[Run] = []
    left = column = end = 0
    for words in _WORDS.finditer(row):
        gap = row[end : words.start()]
        start = column - column % _TAB_WIDTH + len((" " * (column % _TAB_WIDTH) + gap).expandtabs(_TAB_WIDTH))
        if runs and ("\t" in gap or len(gap) > 2 or start in columns):
            yield Stretch(runs, left * _LETTER_WIDTH, column * _LETTER_WIDTH)
            runs = []
        if not runs:
            left = start
        runs.append(Run(f" {words[0]}"))
        column, end = start + len(words[0]), words.end()
    yield Stretch(runs, left * _LETTER_WIDTH, column * _LETTER_WIDTH)
