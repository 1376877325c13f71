"""Reads shelfmarks and file names as runs of letters and of digits, so that it does not matter what lies between."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from core.text.folding import fold

NUMBER = "#"
"""A number starts with this in a key, and ends with a semicolon."""

_RUN = re.compile(r"(?P<digits>[0-9]+)|[^\W_0-9]+")
_EXTENSION = re.compile(r"\.(?:[a-z][a-z0-9]{1,4}|3gp|7z)\Z", re.IGNORECASE)
_SIDES = {
    **dict.fromkeys(("r", "recto", "vs", "vorderseite"), "r"),
    **dict.fromkeys(("v", "verso", "rs", "ruckseite"), "v"),
}
_PAGE_WORDS = frozenset(("s", "seite", "p", "page", "bl", "blatt", "f", "fol", "scan", "img", "bild"))
_MOST_DIGITS = 255
_fold = lru_cache(maxsize=4096)(fold)

Order = tuple[tuple[int, int | str], ...]


class Run(NamedTuple):
    text: str
    """Folded, or without leading zeros."""
    written: str
    gap: str
    """What stands before it."""
    depth: int
    """Which name of a path it is in."""
    is_number: bool

    @property
    def is_side(self) -> bool:
        return self.text in _SIDES

    @property
    def is_page_word(self) -> bool:
        return self.text in _PAGE_WORDS


def runs_of(text: str, depth: int = 0) -> list[Run]:
    runs, end, text = [], 0, unicodedata.normalize("NFKC", text)
    for found in _RUN.finditer(text):
        folded = (found[0].lstrip("0") or "0") if found["digits"] else _fold(found[0]) or found[0]
        runs.append(Run(folded, found[0], text[end : found.start()], depth, bool(found["digits"])))
        end = found.end()
    return runs


def runs_of_path(name: str) -> list[Run]:
    """Of a file's folders and its own name, without the extension."""
    runs: list[Run] = []
    for depth, part in enumerate(_EXTENSION.sub("", name).split("/")):
        if found := runs_of(part, depth):
            runs += [found[0]._replace(gap="/"), *found[1:]]
    return runs


def extended(key: str, run: Run) -> str:
    """Letters run on, since a file name may leave out the dots of `N.Mus.Nachl.`. Numbers stay apart."""
    if run.is_number:
        return f"{key}{NUMBER}{run.text};"
    may_spell_umlaut = key.endswith(("a", "o", "u"))
    return key + ((run.text.lstrip("e") or run.text) if may_spell_umlaut else run.text)


def key_of(runs: Iterable[Run]) -> str:
    key = ""
    for run in runs:
        key = extended(key, run)
    return key


def letters_of(runs: Iterable[Run]) -> str:
    """As they were written, which tells `BoeC` from `BoC`."""
    return "".join(run.written for run in runs if not run.is_number).casefold()


def natural_order(runs: Iterable[Run]) -> Order:
    """2 comes before 10, and a front before its back."""
    return tuple(
        (0, int(run.text[:_MOST_DIGITS])) if run.is_number else (1, _SIDES.get(run.text, run.text)) for run in runs
    )


def page_order(runs: Iterable[Run]) -> Order:
    """Of what follows a shelfmark, where `S. 2` is the same as `2`."""
    return natural_order(run for run in runs if not run.is_page_word)


def stem_of(name: str) -> tuple[int, str]:
    """What the paths of the pages of one document have in common."""
    runs = runs_of_path(name)
    return name.count("/"), key_of(runs[: last_number_in(runs)])


def last_number_in(runs: Sequence[Run]) -> int | None:
    """Where the number stands with which they end, apart from `r` or `v`."""
    last = len(runs) - 1 - (len(runs) > 1 and runs[-1].is_side)
    return last if runs and runs[last].is_number else None
