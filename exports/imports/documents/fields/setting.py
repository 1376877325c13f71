"""How a document is set: how far its lines run, and which facts get a line of their own."""

import re
from collections import Counter, defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise

from exports.formats.documents.lines import Document, Line, Piece
from exports.imports.documents.fields.columns import NEAR
from exports.imports.documents.fields.facts import leading_fact
from exports.imports.documents.fields.wrapping import leaves_room
from exports.imports.documents.outline import Field

_FULL_LINES = 0.07
_LONGEST_TYPED_LINE = 100
_FEWEST = 3
_NARROWEST_PAGE = 480.0
"""The right edge of a typed line of 80 letters."""
_IN_A_SENTENCE = re.compile(r"[a-zà-ÿ]{2,}\b(?![.:])")


@dataclass(frozen=True, eq=False)
class Setting:
    margins: dict[int, float]
    """For each left edge, the right edge that full lines reach from there. Empty where each line is a paragraph."""
    on_own_lines: frozenset[Field]

    def margin_of(self, piece: Piece) -> float:
        return self.margins.get(int(piece.left // NEAR), piece.right)


def setting_of(document: Document) -> Setting:
    lines = [line for line in document.lines if not line.furniture]
    if document.has_paragraphs and not _are_ended_by_hand(lines):
        return _shared((), frozenset())
    rights = defaultdict(list)
    for line in lines:
        for piece in line.pieces:
            rights[int(piece.left // NEAR)].append(piece.right)
    margins = {left: sorted(ends)[-1 - int(len(ends) * _FULL_LINES)] for left, ends in rights.items()}
    if not _shows_wrapping(lines):
        inner_columns = {int(piece.left // NEAR) for line in lines for piece in line.pieces[:-1]}
        margins |= dict.fromkeys(margins.keys() - inner_columns, max(_NARROWEST_PAGE, *margins.values()))
    return _shared(tuple(margins.items()), _on_own_lines(lines, margins))


@lru_cache(maxsize=16)
def _shared(margins: tuple[tuple[int, float], ...], on_own_lines: frozenset[Field]) -> Setting:
    """Equal settings are one object, which the caches of all entries compare at once."""
    return Setting(dict(margins), on_own_lines)


def _are_ended_by_hand(lines: list[Line]) -> bool:
    """Some typists use a word processor as a typewriter."""
    long = sum(len(line.text) > _LONGEST_TYPED_LINE for line in lines)
    return long * 30 < len(lines) < 15 * sum(line.text[0].islower() for line in lines)


def _shows_wrapping(lines: list[Line]) -> bool:
    """Without it, the longest titles of a list of short lines would pass for full lines."""
    pieces = [piece for line in lines for piece in line.pieces]
    wrapped = sum(piece.is_hyphenated or bool(_IN_A_SENTENCE.match(piece.text)) for piece in pieces)
    return wrapped * 50 > len(lines) or not lines


def _on_own_lines(lines: list[Line], margins: dict[int, float]) -> frozenset[Field]:
    """Such a fact often follows a short line. One that only wraps never does."""
    opening, after_room = Counter[Field](), Counter[Field]()
    for above, line in pairwise(lines):
        if (field := leading_fact(line.pieces[0].text)) and all(leading_fact(p.text) for p in line.pieces[1:]):
            last = max(above.pieces, key=lambda piece: len(piece.text))
            opening[field] += 1
            after_room[field] += leaves_room(last, line.text, margins[int(last.left // NEAR)])
    return frozenset(field for field, count in after_room.items() if count >= max(_FEWEST, 0.3 * opening[field]))
