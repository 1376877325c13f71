"""Tells a hyphen that only breaks a word from one that belongs to it, by the document's own words."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from exports.formats.documents.lines import Line, Piece

_WORD = re.compile(r"[^\W\d_]+")
_COMPOUND = re.compile(r"\b(?=([^\W\d_]+-[^\W\d_]+))")
_BROKEN = re.compile(r"([^\W\d_]{2,})[-¬]$")
_AFTER_A_SHORTENED_WORD = re.compile(r"(?:und|oder|bzw|sowie|beziehungsweise|and|or|et|ou)\b|[uo]\.")
_ALSO_SYLLABLES = {"bis", "als", "wie", "noch", "en", "of", "to", "zu"}
_FRENCH_MONTH = "(?:janvier|février|mars|avril|mai|juin|juillet|août|septembre|octobre|novembre|décembre)"
_PAIR = re.compile(
    r"(?:\w{3,}isch|deutsch|\w{4,}lich)-(?:\w{3,}(?:isch|lich)|deutsch)(?:e[mnrs]?)?"
    rf"|{_FRENCH_MONTH}-{_FRENCH_MONTH}"
)
"""Two words in small letters that a hyphen joins: `deutsch-französische`, `mai-juin`."""


class _Break(NamedTuple):
    line: int
    piece: int
    start: str
    rest: str
    """The whole piece that the word would go on in."""


def with_hyphenation(lines: list[Line]) -> list[Line]:
    if not (breaks := list(_breaks([line for line in lines if not line.furniture]))):
        return lines
    text = "\n".join(line.text for line in lines).lower()
    words = Counter(_WORD.findall(text)) + Counter(_COMPOUND.findall(text))
    halves = [(found.start.lower(), _first_word(found.rest).lower()) for found in breaks]
    words.subtract(half for pair in halves for half in pair)
    breaks_words = any(words[start + rest] > 0 for start, rest in halves)
    marked = list(lines)
    for found in breaks:
        if _only_breaks(found, words, breaks_words=breaks_words):
            line = marked[found.line]
            pieces = tuple(
                replace(piece, is_hyphenated=True) if at == found.piece else piece
                for at, piece in enumerate(line.pieces)
            )
            marked[found.line] = replace(line, pieces=pieces, is_hyphenated=pieces[-1].is_hyphenated)
    return marked


def _first_word(text: str) -> str:
    return found[0] if (found := _WORD.match(text)) else ""


def _breaks(lines: list[Line]) -> Iterator[_Break]:
    for line, following in pairwise(lines):
        for index, piece in enumerate(line.pieces[:50]):
            if piece.text[-1] in "-¬" and (broken := _BROKEN.search(piece.text[-60:])):
                rest = _beneath(piece, following).text
                if rest[0].isalpha():
                    yield _Break(line.number, index, broken[1], rest)


def _beneath(piece: Piece, line: Line) -> Piece:
    """Left and right pages may have different margins."""
    return min(line.pieces, key=lambda other: abs(other.left - piece.left))


def _only_breaks(found: _Break, words: Counter[str], *, breaks_words: bool) -> bool:
    word = _first_word(found.rest)
    start, rest = found.start.lower(), word.lower()
    whole, compound = words[start + rest], words[f"{start}-{rest}"]
    if found.start.isupper() and word.isupper():
        return whole > compound or (not compound and words[start] <= 0 and words[rest] <= 0 and len(start + rest) > 8)
    if word[0].isupper() or _AFTER_A_SHORTENED_WORD.match(found.rest):
        return False
    if whole > 0 or compound > 0:
        return whole >= compound
    if found.start.isupper() or _PAIR.fullmatch(f"{start}-{rest}"):
        return False
    are_both_words = words[start] > 0 and words[rest] > 0
    if rest in _ALSO_SYLLABLES:
        return rest == "en" or not found.rest.startswith(f"{word} ")
    return breaks_words or not are_both_words
