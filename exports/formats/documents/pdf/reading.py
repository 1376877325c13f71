"""Reads the text layer of a PDF."""

from collections import Counter
from contextlib import closing
from itertools import pairwise
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from core.errors import Refused
from core.files.libraries import NeedsPassword, Unreadable, open_pdf
from exports.formats.documents.limits import check_length, damaged, protected
from exports.formats.documents.lines import Document, Line, Piece
from exports.formats.documents.pdf.rows import Row, cut, rows_of
from exports.formats.documents.pdf.words import Word, touches, words_of
from exports.formats.documents.pieces import RAISED_DIGITS, SOFT_HYPHEN, Run, Stretch, set_pieces

_RAISED = str.maketrans("0123456789◦", f"{RAISED_DIGITS}°")


class _Printed(NamedTuple):
    page: int
    baseline: float
    size: float
    pieces: tuple[Piece, ...]
    bold: tuple[tuple[int, int], ...]


def read_pdf(content: bytes) -> Document:
    printed: list[_Printed] = []
    characters = 0
    try:
        with open_pdf(content) as pdf:
            count = len(pdf)
            check_length(pages=count)
    except NeedsPassword as error:
        raise protected() from error
    except Unreadable as error:
        raise damaged() from error
    with open_pdf(content) as pdf:
        for number in range(1, count + 1):
            with closing(pdf[number - 1]) as page, closing(page.get_textpage()) as text_page:
                characters += text_page.count_chars()
                check_length(lines=len(printed), characters=characters)
                printed += _printed_on(number, text_page)
    if not printed:
        raise Refused(_("The PDF has no text."))
    return Document(_spaced(printed), has_paragraphs=False)


def _printed_on(number: int, text_page: Any) -> list[_Printed]:
    rows = rows_of(words_of(text_page))
    found = (
        _Printed(number, row.baseline, row.size, *set_pieces(_stretch(words, row) for words in pieces))
        for row, pieces in zip(rows, cut(rows), strict=True)
    )
    return [line for line in found if line.pieces]


def _stretch(words: list[Word], row: Row) -> Stretch:
    blanks = ["", *("" if touches(before, word) else " " for before, word in pairwise(words))]
    runs = [
        Run(blank + _as_set(word, row), word.type.is_bold, word.type.is_italic)
        for blank, word in zip(blanks, words, strict=True)
    ]
    if words[-1].text.endswith(SOFT_HYPHEN):
        runs.append(runs[-1]._replace(text="-"))
    return Stretch(runs, words[0].left, max(word.right for word in words))


def _as_set(word: Word, row: Row) -> str:
    """The mark of a footnote must not become a digit of the year before it."""
    is_raised = word.type.size < 0.9 * row.size and word.baseline < row.baseline - row.size / 5
    return word.text.translate(_RAISED) if is_raised else word.text


def _spaced(printed: list[_Printed]) -> list[Line]:
    steps = [
        (line.baseline - above.baseline) / line.size if line.page == above.page else 0
        for above, line in pairwise([printed[0], *printed])
    ]
    counts = Counter(round(step, 1) for step in steps if step > 0.85)
    usual = min((step for step, count in counts.items() if count >= counts.total() / 8), default=1.2)
    return [
        Line(
            number,
            line.page,
            line.pieces,
            line.size,
            _space(step / usual - 1),
            bold=line.bold,
            top=round(line.baseline, 1),
        )
        for number, (line, step) in enumerate(zip(printed, steps, strict=True))
    ]


def _space(lines: float) -> float:
    return round(lines, 1) if lines > 0.12 else 0
