"""The terms under which a unit is found. A term is a letter and a value; a capital letter marks an internal one."""

import re
from collections.abc import Callable, Iterator
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from cataloguing.description.completeness import missing_elements
from cataloguing.description.elements import ELEMENTS, LINK_ELEMENTS
from cataloguing.models import UnitDraft
from cataloguing.store.inherited import Inheritance
from core.dates.spelling import completed_years
from core.elements.declaration import Description, SearchField, Statement, Value, parts_of
from core.elements.parts import spans_of
from core.text.checksums import short_checksum
from core.text.folding import fold, sort_key
from core.text.prose import prose_text
from core.vocabularies.actor_roles import role_key

LONGEST_WORD = 100
LONG_TEXT = 1000
"""A unit with more words than about this gets no positions, since each edit would move so many of them."""
OPEN_REACH = 100
"""For how many years a date with an open end counts."""


class Key(StrEnum):
    COLLECTION = "b"
    HIDDEN_UNTIL = "h"
    STAGED_IN = "p"
    LEVEL = "l"
    WHOLE_SHELFMARK = "k"
    MISSING = "m"
    RECORD = "r"
    RECORD_IN_ROLE = "o"
    LANGUAGE = "g"
    DIGITAL_COPY = "d"
    FILES = "a"
    LONG_TEXT = "w"
    FIRST_YEAR = "f"
    DECADE = "e"
    COVERS = "y"  # a year, or a whole decade or century by its leading digits


class IndexEntry(NamedTuple):
    first_day: int | None
    keys: str
    text: str
    internal_text: str


_DIGITS = re.compile(r"\b\d+\b")
_GAP = re.compile(r"(?<=[^\W\d_])[\W_]*(?=\d)|(?<=\d)[\W_]*(?=[^\W\d_])")
_MOST_GAPS = 6
_WORDED = (Value.TEXT, Value.PROSE, Value.TERM, Value.DATE, Value.LINK)
FIELDS = {name: (element.searched_as or SearchField.OTHER).value for name, element in ELEMENTS.items()}
_WORDED_PARTS = {
    name: tuple((p.name, p.value is Value.PROSE) for p in element.parts if p.value in _WORDED and p.name != "kind")
    for name, element in ELEMENTS.items()
    if element.searched_as
}


def text_of(name: str, statement: Statement) -> str:
    parts, values = _WORDED_PARTS.get(name, ()), parts_of(statement)
    return " ".join([prose_text(values[p]) if is_prose else values[p] for p, is_prose in parts if p in values])


def entry_of(draft: UnitDraft, shown: Description) -> IndexEntry:
    """`shown` is what the gate passes of the unit's description. The public terms come from that alone."""
    keys = [Key.LEVEL + draft.level, *(_MISSING + name for name in missing_elements(draft.level, draft.description))]
    public_keys, lines = _keys_and_lines(shown)
    keys += public_keys
    internal_lines = []
    if shown != draft.description:
        all_keys, all_lines = _keys_and_lines(draft.description)
        known = {*public_keys, *lines}
        keys += [key[0].upper() + key[1:] for key in all_keys if key not in known]
        internal_lines = [line for line in all_lines if line not in known]
    days = (span.first_day if span.start else span.last_day for span in spans_of(shown.get("dates", ())))
    if first_day := min(days, default=None):
        keys.append(f"{Key.FIRST_YEAR}{first_day // 10000:04}")
    return IndexEntry(first_day, "\n".join(dict.fromkeys(keys)), "\n".join(lines), "\n".join(internal_lines))


def shelfmark_values(text: str) -> set[str]:
    """Those of a shelfmark with and without a gap between its letters and numbers: `SP 7/1` and `SP7/1`."""
    first, *others = _GAP.split(text, _MOST_GAPS)
    spellings = [first]
    for part in others:
        spellings = [start + gap + part for start in spellings for gap in ("", " ")]
    return {shelfmark_value(spelling) for spelling in spellings}


def shelfmark_value(text: str) -> str:
    """A shelfmark may be of any length, and a term may not."""
    key = sort_key(text)
    return key if len(key) <= LONGEST_WORD else short_checksum(key, 16)


def _keys_and_lines(description: Description) -> tuple[list[str], list[str]]:
    keys, lines = [], []
    for name, statements in description.items():
        field, keys_of = FIELDS[name], _KEYS.get(name)
        for statement in statements:
            if text := text_of(name, statement):
                lines.append(f"{field} {_fold_short(text) if len(text) < 30 else fold(text)} ")
                if (name == "dates" or "[" in text or "(" in text) and (years := _shortened_years(text, statement)):
                    lines.append(f"{field} {' '.join(years)} ")
            if keys_of:
                keys += keys_of(statement)
    return keys, lines


def _shortened_years(text: str, statement: Statement) -> list[str]:
    """The years that a text names without having them as a word: `3.4.[19]21`, `1914/15`, `19210403`."""
    years = completed_years(text)
    for span in spans_of([statement]):
        first, last = span.start[:4], span.end[:4]
        years += [year.lstrip("0") for year in (first, last) if year and (first == last or year[2:] in text)]
    written = _DIGITS.findall(text)
    return [year for year in dict.fromkeys(years) if year not in written]


def terms_of(entry: IndexEntry) -> set[str]:
    terms = entry.keys.split("\n")
    for text, cased in _texts(entry):
        if _is_long(text):
            terms.append(cased(Key.LONG_TEXT) + "yes")
        for line in text.split("\n"):
            terms += line[1:-1].replace(" ", f" {cased(line[0])}").split()
    if max(map(len, terms)) > LONGEST_WORD:
        return {term[: LONGEST_WORD + 1] if term[0].lower() in _FIELD_LETTERS else term for term in terms}
    return set(terms)


def positions_of(entry: IndexEntry) -> list[tuple[str, int]]:
    """Each word's term with its position. Each field counts for itself, and leaves a gap between its statements."""
    positions = []
    for text, cased in _texts(entry):
        counted: dict[str, int] = {}
        for line in () if _is_long(text) else text.split("\n"):
            letter, words = cased(line[0]), line[1:].split()
            start = counted.get(letter, 0)
            positions += [(letter + word, at) for at, word in enumerate(words, start) if len(word) <= LONGEST_WORD]
            counted[letter] = start + len(words) + 1
    return positions


def _texts(entry: IndexEntry) -> Iterator[tuple[str, Callable[[str], str]]]:
    """Each with what gives the letters of its terms their case."""
    if entry.text:
        yield entry.text, str.lower
    if entry.internal_text:
        yield entry.internal_text, str.upper


def _is_long(text: str) -> bool:
    return text.count(" ") > LONG_TEXT


def inheritance_terms(inheritance: Inheritance) -> set[str]:
    return {f"{Key.COLLECTION}{inheritance.collection_id}", f"{Key.HIDDEN_UNTIL}{inheritance.hidden_until}"}


def role_value(record: int, role: str) -> str:
    return f"{record} {role}"


def covering(first: int, last: int) -> Iterator[str]:
    """The fewest centuries, decades and years that make up a period."""
    year = first
    while year <= last:
        digits = next(n for n in (2, 1, 0) if year % 10**n == 0 and year + 10**n - 1 <= last)
        yield f"{year:04}"[: 4 - digits]
        year += 10**digits


def overlapping(first: int, last: int) -> set[str]:
    """Every century, decade and year that has a year in a period."""
    return {f"{year:04}"[:length] for year in range(first, last + 1) for length in (2, 3, 4)}


def _link_keys(link: Statement) -> list[str]:
    record = link["record"]
    return [
        f"{Key.RECORD}{record}",
        *[Key.RECORD_IN_ROLE + role_value(record, role_key(r)) for r in link.get("roles", ())],
    ]


def _date_keys(date: Statement) -> list[str]:
    return [key for span in spans_of([date]) for key in _period_keys(span.start[:4], span.end[:4])]


@lru_cache(maxsize=4096)
def _period_keys(start: str, end: str) -> list[str]:
    first, last = int(start or end), int(end or start)
    decades = [f"{Key.DECADE}{decade * 10:04}" for decade in range(first // 10, last // 10 + 1)]
    reach = first if start else max(first - OPEN_REACH, 0), last if end else min(last + OPEN_REACH, 9999)
    return [*decades, *(Key.COVERS + value for value in covering(*reach))]


_KEYS: dict[str, Callable[[Statement], list[str]]] = {
    **dict.fromkeys(LINK_ELEMENTS, _link_keys),
    "dates": _date_keys,
    "shelfmark": lambda shelfmark: [Key.WHOLE_SHELFMARK + shelfmark_value(shelfmark.get("text", ""))],
    "languages": lambda language: [Key.LANGUAGE + language["code"][:20]] if "code" in language else [],
    "digital_copies": lambda copy: [Key.DIGITAL_COPY + "yes"],
}
_MISSING, _FIELD_LETTERS = Key.MISSING.upper(), "".join(SearchField)
_fold_short = lru_cache(maxsize=4096)(fold)
