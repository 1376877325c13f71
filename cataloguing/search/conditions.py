"""The conditions of a search for units, and the parser that makes them from typed text."""

import datetime
import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

from authority.gnd.numbers import read_number
from cataloguing.search.terms import LONGEST_WORD, Key
from core.elements.declaration import SearchField
from core.text.folding import words

EVERYWHERE = tuple(SearchField)
MOST_WORDS = 40
"""Of one typed query; further words are ignored."""
SHORTEST_START = 2


@dataclass(frozen=True)
class SoughtWord:
    """A folded word in any of its inflections, or with `is_start` every word that begins so."""

    word: str
    fields: tuple[SearchField, ...] = EVERYWHERE
    is_start: bool = False


@dataclass(frozen=True)
class Phrase:
    words: tuple[str, ...]
    fields: tuple[SearchField, ...] = EVERYWHERE


@dataclass(frozen=True)
class Linked:
    """Units that link to any of these records, in any of these roles (by key) if some are named."""

    records: tuple[int, ...]
    roles: tuple[str, ...] = ()
    with_narrower: bool = False
    with_units_below: bool = False


@dataclass(frozen=True)
class Named:
    """Units that link to a record with this name, which may be shortened, or with this GND number or identifier."""

    text: str


@dataclass(frozen=True)
class Changed:
    """Units of which the history tells a change by this account, or by any, on one of these days."""

    account: int | None = None
    first: datetime.date | None = None
    last: datetime.date | None = None


@dataclass(frozen=True)
class Period:
    """Units with a date that overlaps these years."""

    first: int | None = None
    last: int | None = None


@dataclass(frozen=True)
class Keyed:
    """Units with any of these values, or with any value at all if none is named."""

    key: Key
    values: tuple[str, ...] = ()


@dataclass(frozen=True)
class Within:
    """A unit and all below it."""

    unit: int


@dataclass(frozen=True)
class Among:
    units: tuple[int, ...]


@dataclass(frozen=True)
class Public:
    """Units that the public sees today."""


@dataclass(frozen=True)
class AllOf:
    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class AnyOf:
    conditions: tuple["Condition", ...]


@dataclass(frozen=True)
class Not:
    condition: "Condition"


@dataclass(frozen=True)
class Typed:
    """A query as typed: all words must occur; `"a phrase"`, `-without`, `start*` and `OR` do what they do elsewhere."""

    text: str
    fields: tuple[SearchField, ...] = EVERYWHERE


Condition: TypeAlias = (
    SoughtWord
    | Phrase
    | Linked
    | Named
    | Changed
    | Period
    | Keyed
    | Within
    | Among
    | Public
    | AllOf
    | AnyOf
    | Not
    | Typed
)

_QUOTES = '"„“”«»'
_OPERATORS = ("OR", "ODER", "AND", "UND", "NOT", "NICHT")
_LETTER = r"[^\W\d_]"
_INITIAL = rf"(?:{_LETTER}{{1,2}}\.|{_LETTER}(?!\S))"
_SURNAME = rf"(?!(?:{'|'.join(_OPERATORS)})\b){_LETTER}{{2,}}(?:-{_LETTER}+)?"
_SHORT_NAME = (
    rf"(?:{_INITIAL}[ -]?){{1,4}}{_SURNAME}(?!\S)"
    rf"|{_SURNAME},(?: ?{_INITIAL}){{1,4}}(?!\S)|{_SURNAME} (?: ?{_INITIAL}){{1,4}}$"
)
"""`K. O. Müller`, `Müller, K. O.`, and at the end `Müller K. O.` After a minus it takes a stop or a comma."""
_TOKEN = re.compile(
    rf"(?P<minus>(?<!\S)-)?(?:[{_QUOTES}](?P<phrase>[^{_QUOTES}]*)[{_QUOTES}]"
    rf"|(?P<bare>(?P<name>(?(minus)(?=\S*[.,]))(?:{_SHORT_NAME}))|[^\s{_QUOTES}]+))"
)
_LETTER_AND_DIGIT = re.compile(rf"(?<={_LETTER})(?=\d)|(?<=\d)(?={_LETTER})")
_BLANK_BEFORE_DIGIT = re.compile(rf"(?<={_LETTER}) (?=\d)")
_IDENTIFIER = re.compile(r"\S+-N\d+")
_LONGEST_QUERY = 2000
_MOST_PARTS = 10


def all_of(*conditions: Condition | None) -> AllOf:
    return AllOf(tuple(condition for condition in conditions if condition))


def parse(typed: Typed) -> Condition:
    """Any text is a valid query. One without a word finds nothing; a blank one finds everything."""
    groups: list[list[Condition]] = []
    operator, room = "", MOST_WORDS
    for token in _TOKEN.finditer(typed.text[:_LONGEST_QUERY]):
        if token[0] in _OPERATORS and (groups or token[0][0] == "N"):
            operator = token[0][0]
            continue
        found = tuple(word[:LONGEST_WORD] for word in words(token["phrase"] or token["bare"] or ""))[:room]
        if not found:
            continue
        room -= len(found)
        condition = Phrase(found, typed.fields) if token["phrase"] else _bare(found, token, typed.fields)
        if token["minus"] or operator == "N":
            condition = Not(condition)
        if operator == "O":
            groups[-1].append(condition)
        else:
            groups.append([condition])
        operator = ""
    if not groups:
        return AnyOf(()) if typed.text.strip(" *") else AllOf(())
    return AllOf(tuple(AnyOf(tuple(group)) for group in groups))


def other_readings(typed: Typed) -> Iterator[Condition]:
    """What the text as a whole may also be: a record's number, or the start of a shelfmark that has no blank."""
    text = typed.text.strip()
    if SearchField.NAMES in typed.fields and is_number(text):
        yield Named(text)
    if SearchField.SHELFMARK in typed.fields and is_plain(text) and _BLANK_BEFORE_DIGIT.search(text):
        yield parse(Typed(_BLANK_BEFORE_DIGIT.sub("", text), (SearchField.SHELFMARK,)))


def in_this_order(text: str) -> Condition:
    """The parts of a shelfmark in a row, with or without a gap between its letters and its numbers."""
    return AnyOf(tuple(Phrase(parts, (SearchField.SHELFMARK,)) for parts in shelfmark_spellings(text)))


def shelfmark_spellings(text: str) -> list[tuple[str, ...]]:
    typed = " ".join(words(text)[:MOST_WORDS])
    spellings = dict.fromkeys([typed, _LETTER_AND_DIGIT.sub(" ", typed), _BLANK_BEFORE_DIGIT.sub("", typed)])
    return [tuple(one.split()) for one in spellings if one]


def is_number(text: str) -> bool:
    """It has the shape of a GND number or its address, or of a record's identifier."""
    return bool(read_number(text) or _IDENTIFIER.fullmatch(text))


def is_plain(text: str) -> bool:
    """It has no phrase, exclusion or operator."""
    tokens = _TOKEN.finditer(text[:_LONGEST_QUERY])
    return not any(token["minus"] or token["phrase"] or token[0] in _OPERATORS for token in tokens)


def plain_tokens(text: str) -> Iterator[str]:
    """What a query asks for, less its operators, exclusions and starts of words."""
    for token in _TOKEN.finditer(text[:_LONGEST_QUERY]):
        if not (token["minus"] or token[0] in _OPERATORS or "*" in token[0]):
            yield token[0]


def sought(condition: Condition) -> Iterator[SoughtWord | Phrase]:
    """The words and phrases that a hit is meant to contain, for ranking and highlighting."""
    match condition:
        case SoughtWord() | Phrase():
            yield condition
        case Typed():
            yield from sought(parse(condition))
        case AllOf(conditions) | AnyOf(conditions):
            for part in conditions:
                yield from sought(part)


def _bare(found: tuple[str, ...], token: re.Match[str], fields: tuple[SearchField, ...]) -> Condition:
    text = token["bare"]
    readings = [_all_words(found, text, fields)]
    if SearchField.NAMES in fields and (token["name"] or read_number(text)):
        readings.append(Named(text))
    apart = tuple(_LETTER_AND_DIGIT.sub(" ", " ".join(found)).split())
    if SearchField.SHELFMARK in fields and len(found) < len(apart) <= _MOST_PARTS:  # `SP7` for `SP 7`
        readings.append(_all_words(apart, text, (SearchField.SHELFMARK,)))
    return AnyOf(tuple(readings)) if len(readings) > 1 else readings[0]


def _all_words(found: tuple[str, ...], token: str, fields: tuple[SearchField, ...]) -> Condition:
    is_start = token.rstrip(".,;)").endswith("*") and len(found[-1]) >= SHORTEST_START
    return AllOf((*(SoughtWord(word, fields) for word in found[:-1]), SoughtWord(found[-1], fields, is_start)))
