"""Makes the pieces of a line from runs of text in one type."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from core.text.folding import clean_characters
from exports.formats.documents.lines import Piece

SOFT_HYPHEN, RAISED_DIGITS = "\xad", "⁰¹²³⁴⁵⁶⁷⁸⁹"
_PLAIN = str.maketrans(
    {"ﬀ": "ff", "ﬁ": "fi", "ﬂ": "fl", "ﬃ": "ffi", "ﬄ": "ffl", "ﬅ": "st", "ﬆ": "st", "\u2010": "-", "\u2011": "-"}
    | dict.fromkeys(f"{SOFT_HYPHEN}\u200b\u2060\ufeff", "")
)
_BLANKS = re.compile(r"\s+")
_SYMBOL_FONT = re.compile("[\uf000-\uf0ff]")


class Run(NamedTuple):
    text: str
    is_bold: bool = False
    is_italic: bool = False
    size: float = 0


class Stretch(NamedTuple):
    """A piece before its text is cleaned."""

    runs: Sequence[Run]
    left: float
    right: float


def plain(text: str) -> str:
    """Without ligatures and invisible signs. What a font of symbols draws is nearly always a bullet."""
    text = _BLANKS.sub(" ", text)
    return clean_characters(text if text.isascii() else _SYMBOL_FONT.sub("•", text.translate(_PLAIN)))


def set_pieces(stretches: Iterable[Stretch]) -> tuple[tuple[Piece, ...], tuple[tuple[int, int], ...]]:
    """Those that are not blank, and where bold type starts and ends in their line."""
    pieces, offset = [], 0
    bold: list[tuple[int, int]] = []
    for runs, left, right in stretches:
        parts: list[str] = []
        length = in_bold = in_italics = letters = 0
        after_bold = False
        for run in runs:
            text = plain(run.text).replace("  ", " ")
            if not parts or parts[-1].endswith(" "):
                text = text.lstrip()
            if count := len(text.strip()):
                letters, in_bold = letters + count, in_bold + count * run.is_bold
                in_italics += count * run.is_italic
                if run.is_bold:
                    start = bold.pop()[0] if after_bold else offset + length + len(text) - len(text.lstrip())
                    bold.append((start, offset + length + len(text.rstrip())))
                after_bold = run.is_bold
            if text:
                parts.append(text)
                length += len(text)
        if text := "".join(parts).rstrip():
            pieces.append(Piece(text, round(left, 1), round(right, 1), in_bold * 2 > letters, in_italics * 2 > letters))
            offset += len(text) + 1
    return tuple(pieces), tuple(bold)


def usual_size(runs: Iterable[Run]) -> float:
    letters: dict[float, int] = {}
    for run in runs:
        letters[run.size] = letters.get(run.size, 0) + len(run.text.strip())
    return round(max(letters, key=letters.__getitem__, default=0), 1)
