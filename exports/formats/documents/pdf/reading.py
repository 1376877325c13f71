"""Reads the text layer of a PDF."""

import ctypes
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from itertools import groupby, pairwise
from typing import Any, NamedTuple

from django.utils.translation import gettext as _

from core.errors import Refused
from core.files.libraries import NeedsPassword, Unreadable, open_pdf
from exports.formats.documents.limits import check_length, damaged, protected
from exports.formats.documents.lines import Document, Line, Piece
from exports.formats.documents.pdf.columns import in_reading_order
from exports.formats.documents.pdf.rows import Cutter, Row, rows_of
from exports.formats.documents.pdf.words import Word, touches, words_of
from exports.formats.documents.pieces import RAISED_DIGITS, SOFT_HYPHEN, Run, Stretch, plain, set_pieces
from exports.formats.documents.word_processing.blocks import COMMENT

_RAISED = str.maketrans("0123456789◦", f"{RAISED_DIGITS}°")
_FEW_CHARACTERS = 120
"""A page with a picture and no more than these is a scan with a stamp or a page number."""


class _Printed(NamedTuple):
    page: int
    baseline: float
    size: float
    pieces: tuple[Piece, ...]
    bold: tuple[tuple[int, int], ...]


def no_text_layer() -> Refused:
    message = _(
        "The PDF has no text that can be read: it is a scan, or its letters are stored as drawings. Have its text "
        "recognised (OCR), as scanning programs, Acrobat and OCRmyPDF can, and upload the result."
    )
    return Refused(message)


def read_pdf(content: bytes) -> Document:
    reader = _Reader()
    try:
        with open_pdf(content) as pdf:
            check_length(pages=len(pdf))
            for index in range(len(pdf)):
                with closing(pdf[index]) as page, closing(page.get_textpage()) as text_page:
                    reader.read(index + 1, page, text_page)
    except NeedsPassword as error:
        raise protected() from error
    except Unreadable as error:
        raise damaged() from error
    if not reader.printed or reader.unreadable >= {line.page for line in reader.printed}:
        raise no_text_layer()
    return Document(_spaced(reader.printed), has_paragraphs=False, remarks=reader.remarks())


class _Reader:
    def __init__(self) -> None:
        self.printed: list[_Printed] = []
        self.characters, self.cutter = 0, Cutter()
        self.comments: list[str] = []
        self.unreadable: set[int] = set()
        self.in_columns: set[int] = set()

    def read(self, number: int, page: Any, text_page: Any) -> None:
        self.characters += text_page.count_chars()
        check_length(lines=len(self.printed), characters=self.characters)
        words = words_of(text_page)
        parts = in_reading_order(words)
        rows = [row for part in parts for row in rows_of(part)]
        for row, pieces in zip(rows, self.cutter.cut(rows), strict=True):
            line = _Printed(number, row.baseline, row.size, *set_pieces(_stretch(piece, row) for piece in pieces))
            self.printed += [line] if line.pieces else []
        if len(parts) > 1:
            self.in_columns.add(number)
        text = "".join(word.text for word in words)
        if _is_garbled(text) or (len(text) < _FEW_CHARACTERS and _is_picture(page, has_text=bool(text))):
            self.unreadable.add(number)
        self.comments += [_(COMMENT) % {"page": number, "text": comment} for comment in _comments(page)]

    def remarks(self) -> list[str]:
        unreadable = _(
            "These pages are pictures or have no readable text, and what they show is missing: %(pages)s. "
            "If they belong to the list, have the text of the PDF recognised (OCR), and upload it again."
        )
        in_columns = _("These pages are set in columns, which are read one after the other: %(pages)s.")
        told = ((unreadable, self.unreadable), (in_columns, self.in_columns))
        return [message % {"pages": _as_ranges(pages)} for message, pages in told if pages] + self.comments


def _as_ranges(pages: set[int]) -> str:
    runs = (
        [page for _at, page in run] for _key, run in groupby(enumerate(sorted(pages)), lambda pair: pair[1] - pair[0])
    )
    return ", ".join(f"{run[0]}–{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def _is_garbled(text: str) -> bool:
    """A font may fail to say which letters its shapes are."""
    return sum(sign == "\ufffd" or not sign.isprintable() for sign in text) > 0.2 * len(text)


def _is_picture(page: Any, *, has_text: bool) -> bool:
    from pypdfium2 import raw

    count = raw.FPDFPage_CountObjects(page.raw)
    width, height = page.get_size()
    left, bottom, right, top = (ctypes.c_float() for _side in range(4))
    for index in range(count):
        part = raw.FPDFPage_GetObject(page.raw, index)
        if raw.FPDFPageObj_GetType(part) in (raw.FPDF_PAGEOBJ_IMAGE, raw.FPDF_PAGEOBJ_FORM):
            raw.FPDFPageObj_GetBounds(part, left, bottom, right, top)
            if not has_text or (right.value - left.value) * (top.value - bottom.value) > width * height / 4:
                return True
    return bool(count > _FEW_CHARACTERS and not has_text)


def _comments(page: Any) -> Iterator[str]:
    from pypdfium2 import raw

    for index in range(raw.FPDFPage_GetAnnotCount(page.raw)):
        note = raw.FPDFPage_GetAnnot(page.raw, index)
        key = b"V" if raw.FPDFAnnot_GetSubtype(note) == raw.FPDF_ANNOT_WIDGET else b"Contents"
        buffer = (ctypes.c_ushort * (raw.FPDFAnnot_GetStringValue(note, key, None, 0) // 2 + 1))()
        raw.FPDFAnnot_GetStringValue(note, key, buffer, ctypes.sizeof(buffer))
        is_comment = raw.FPDFAnnot_GetSubtype(note) not in (raw.FPDF_ANNOT_LINK, raw.FPDF_ANNOT_POPUP)
        raw.FPDFPage_CloseAnnot(note)
        if is_comment and (text := plain(bytes(buffer).decode("utf-16-le", "replace")).strip()):
            yield text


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
    """The mark of a footnote must not become a digit of the year before it. TeX lowers a high quotation mark."""
    if word.type.size < 0.9 * row.size and word.baseline < row.baseline - row.size / 5:
        return word.text.translate(_RAISED)
    return "„" if word.text == "”" and word.baseline > row.baseline + row.size / 4 else word.text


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
