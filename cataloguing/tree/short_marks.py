"""Drops the beginning that the shelfmarks in a tree repeat."""

import re
from collections.abc import Sequence
from itertools import takewhile

_SEPARATORS = " /.,:;-_–"
_UP_TO_LAST_SEPARATOR = re.compile(rf".*[{re.escape(_SEPARATORS)}]")


def shortened(siblings: Sequence[str], collections_shelfmark: str) -> list[str]:
    """`NL 1/4.2` in `NL 1` becomes `4.2`. Those that do not begin with the collection's lose what all of them share."""
    rests = [_after(collections_shelfmark, shelfmark) for shelfmark in siblings]
    others = {shelfmark for shelfmark, rest in zip(siblings, rests, strict=True) if shelfmark and not rest}
    alike = takewhile(lambda letters: len(set(letters)) == 1, zip(*others, strict=False))
    shared = _UP_TO_LAST_SEPARATOR.match("".join(letters[0] for letters in alike)) if len(others) > 1 else None
    length = shared.end() if shared else 0
    return [rest or shelfmark[length:] or shelfmark for shelfmark, rest in zip(siblings, rests, strict=True)]


def _after(start: str, shelfmark: str) -> str:
    """`NL 12` does not begin with `NL 1`."""
    rest = shelfmark.removeprefix(start)
    is_cut_cleanly = start and rest != shelfmark and (rest[:1] in _SEPARATORS or start[-1] in _SEPARATORS)
    return rest.lstrip(_SEPARATORS) if is_cut_cleanly else ""
