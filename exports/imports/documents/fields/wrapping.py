"""Whether a line goes on with the one before, and how the two are joined."""

import re

from exports.formats.documents.lines import Piece

_UNFINISHED = re.compile(r"(?:[,(/&–-]|\b(?:und|oder|an|von|mit|für|der|die|das|des|and|of|to|the|et|de|bis))$")
_BROKEN_WORD = re.compile(r"[^\W\d_]{2}[-¬\xad]$")
_AFTER_A_SHARED_PART = re.compile(r"(?:und|oder|bzw|sowie|bis|u|and|or|en)\b")
_SPARE_LETTERS = 6


def is_unfinished(text: str) -> bool:
    return bool(_UNFINISHED.search(text[-8:]))


def leaves_room(piece: Piece, following: str, margin: float) -> bool:
    """Whether the next word would easily have fitted, so that the typist ended the line on purpose."""
    letter = (piece.right - piece.left) / max(len(piece.text), 1)
    return piece.right + letter * (len(following.partition(" ")[0]) + _SPARE_LETTERS) < margin


def joint(before: str, after: str, is_hyphenated: bool | None) -> tuple[int, str]:
    """How many signs go from the end of `before`, and what comes between. None is for a line's inner columns."""
    if is_hyphenated:
        return 1, ""
    if not before.endswith(("-", "¬", "\xad")) or before[-2:-1].isspace() or _AFTER_A_SHARED_PART.match(after):
        return 0, " "
    return int(is_hyphenated is None and after[:1].islower() and bool(_BROKEN_WORD.search(before[-3:]))), ""
