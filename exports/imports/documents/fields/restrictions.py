"""Words that say that an entry's papers are closed. Such an entry is imported as internal."""

import re
from functools import lru_cache

from cataloguing.visibility.closure_words import restricting_words_in
from exports.formats.documents.lines import Document
from exports.imports.documents.outline import Entry

_BROKEN_WORD = re.compile(r"-\n(?=[a-zäöü])")
_SET_OFF = re.compile(r"(?:[.,;)\]–—-] |\d )$")
_LONGEST_REMARK = 80


def restriction_of(document: Document, entry: Entry) -> str:
    """The words, if it has any. They count whatever field they are in, and across the end of a line."""
    text = "\n".join([document.lines[number].text for number in entry.lines])[entry.start :]
    words = _restriction_in(text)
    return words[0] if words else ""


@lru_cache(maxsize=60_000)
def _restriction_in(text: str) -> re.Match[str] | None:
    text = _BROKEN_WORD.sub("", text).replace("\n", " ").replace("\t", " ")
    return restricting_words_in(text)


def remark_at_the_end(text: str) -> int | None:
    """Where a restriction begins that is no part of a sentence, as in “Akte, 1958, 14 Bl. Gesperrt bis 2040”."""
    words = _restriction_in(text)
    if not words or len(text) - words.start() > _LONGEST_REMARK or words[0].lower().startswith("gesperrte"):
        return None
    before = text[: words.start()]
    is_set_off = not before or (_SET_OFF.search(before[-2:]) and before.count("(") == before.count(")"))
    return words.start() if is_set_off else None
