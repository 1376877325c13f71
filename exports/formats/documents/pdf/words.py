"""The words of a page with their places, turned so that they read from left to right."""

import ctypes
import math
import re
import unicodedata
from dataclasses import dataclass
from typing import Any, NamedTuple

_BOLD = re.compile(r"bold|black|heavy|demi|fett|-bd|(?:^|\+)(?:cm|sf|ec)(?:ss)?(?:bx|b\d|sx|bi)", re.IGNORECASE)
_ITALIC = re.compile(r"ital|obli|kursiv|-it|(?:^|\+)(?:cm|sf|ec)(?:bx)?(?:ti|sl)", re.IGNORECASE)
_ITALIC_FLAG, _BOLD_FLAG, _FILLED_AND_STROKED = 1 << 6, 1 << 18, 2
_AT_LINE_END = {2: "-", 0xFFFE: "-"}
"""What PDFium puts for a hyphen that ends a line."""
_ACCENTS = dict(
    zip("¨´`ˆ˜¯˘˙˚˝ˇ¸˛", "\u0308\u0301\u0300\u0302\u0303\u0304\u0306\u0307\u030a\u030b\u030c\u0327\u0328", strict=True)
)
_BLANK = 0.13
"""The narrowest gap between two words, as a share of the type's size."""


class Type(NamedTuple):
    size: float
    is_bold: bool
    is_italic: bool
    turns: int
    """Quarters, against the clock."""


@dataclass(slots=True)
class Word:
    """Or the part of one that is set in one type."""

    text: str
    left: float
    right: float
    baseline: float
    """It grows down the page."""
    type: Type
    after_blank: bool = False
    """The file has a blank before it, however narrow."""


def words_of(text_page: Any) -> list[Word]:
    """In the file's order."""
    letters = _letters(text_page)
    if any(letter.text in _ACCENTS for letter in letters):
        letters = _with_accents_placed(letters)
    words: list[Word] = []
    for letter in letters:
        if words and _goes_on(words[-1], letter):
            words[-1].text += letter.text
            words[-1].right = max(words[-1].right, letter.right)
        else:
            words.append(letter)
    return words


def touches(word: Word, following: Word) -> bool:
    return not following.after_blank and following.left - word.right < _BLANK * max(word.type.size, following.type.size)


def _goes_on(word: Word, letter: Word) -> bool:
    return (
        word.type == letter.type
        and abs(word.baseline - letter.baseline) < word.type.size / 5
        and letter.left > word.right - 1.2 * word.type.size
        and touches(word, letter)
    )


def _letters(text_page: Any) -> list[Word]:
    from pypdfium2 import raw

    handle, box, x, y = text_page.raw, raw.FS_RECTF(), ctypes.c_double(), ctypes.c_double()
    letters: list[Word] = []
    last_object, kind, after_blank = b"", Type(0, False, False, 0), False
    for index in range(raw.FPDFText_CountChars(handle)):
        code = raw.FPDFText_GetUnicode(handle, index)
        sign = _AT_LINE_END.get(code) or chr(code if 8 < code <= 0x10FFFF else 0xFFFD)
        if sign.isspace():
            after_blank = after_blank or not raw.FPDFText_IsGenerated(handle, index)
            continue
        if 0xDC00 <= code <= 0xDFFF and letters:
            letters[-1].text = (letters[-1].text + sign).encode("utf-16", "surrogatepass").decode("utf-16", "replace")
            continue
        text_object = raw.FPDFText_GetTextObject(handle, index)
        if (address := bytes(text_object)) != last_object:
            last_object, kind = address, _type_at(handle, index, text_object)
        raw.FPDFText_GetLooseCharBox(handle, index, box)
        raw.FPDFText_GetCharOrigin(handle, index, x, y)
        match kind.turns:
            case 0:
                place = x.value, box.right, -y.value
            case 1:
                place = y.value, box.top, x.value
            case 2:
                place = -x.value, -box.left, y.value
            case _:
                place = -y.value, -box.bottom, -x.value
        letters.append(Word(sign, *place, kind, after_blank))
        after_blank = False
    return letters


def _type_at(handle: Any, index: int, text_object: Any) -> Type:
    from pypdfium2 import raw

    matrix, buffer, flags = raw.FS_MATRIX(), ctypes.create_string_buffer(200), ctypes.c_int()
    raw.FPDFText_GetMatrix(handle, index, matrix)
    raw.FPDFText_GetFontInfo(handle, index, buffer, len(buffer), flags)
    name = buffer.value.decode("latin-1")
    size = abs(raw.FPDFText_GetFontSize(handle, index)) * math.hypot(matrix.c, matrix.d)
    # Word draws the outline too where a font has no bold face.
    is_stroked = bool(text_object) and raw.FPDFTextObj_GetTextRenderMode(text_object) == _FILLED_AND_STROKED
    is_bold = bool(_BOLD.search(name) or flags.value & _BOLD_FLAG or is_stroked)
    is_italic = bool(_ITALIC.search(name) or flags.value & _ITALIC_FLAG)
    turns = round(math.atan2(matrix.b, matrix.a) / (math.pi / 2)) % 4
    return Type(max(round(size, 1), 1), is_bold, is_italic, turns)


def _with_accents_placed(letters: list[Word]) -> list[Word]:
    """TeX draws an accent as a sign of its own, over the letter but anywhere in the file."""
    cell = 20
    nearby: dict[tuple[int, int], list[Word]] = {}
    for letter in letters:
        if letter.text.isalpha() and letter.text not in _ACCENTS:
            nearby.setdefault((int(letter.left // cell), int(letter.baseline // cell)), []).append(letter)
    kept = []
    for sign in letters:
        if sign.text in _ACCENTS:
            middle, column, row = (sign.left + sign.right) / 2, int(sign.left // cell), int(sign.baseline // cell)
            around = (nearby.get((column + x, row + y), [])[:cell] for x in (-1, 0, 1) for y in (-1, 0, 1))
            beneath = (
                letter
                for group in around
                for letter in group
                if letter.left < middle < letter.right and abs(letter.baseline - sign.baseline) < sign.type.size / 2
            )
            if base := next(beneath, None):
                base.text = unicodedata.normalize("NFC", base.text.replace("ı", "i") + _ACCENTS[sign.text])
                continue
        kept.append(sign)
    return kept
