"""The conditions of a search for units, and the parser that makes them from typed text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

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
    SoughtWord | Phrase | Linked | Period | Keyed | Within | Among | Public | AllOf | AnyOf | Not | Typed
)

_QUOTES = '"„“”«»'
_TOKEN = re.compile(
    rf"(?P<minus>(?<!\S)-)?(?:[{_QUOTES}](?P<phrase>[^{_QUOTES}]*)[{_QUOTES}]|(?P<bare>[^\s{_QUOTES}]+))"
)
_LONGEST_QUERY = 2000


def all_of(*conditions: Condition | None) -> AllOf:
    return AllOf(tuple(condition for condition in conditions if condition))


def parse(typed: Typed) -> Condition:
    """Any text is a valid query. One without a word finds nothing; a blank one finds everything."""
    groups: list[list[Condition]] = []
    operator, room = "", MOST_WORDS
    for token in _TOKEN.finditer(typed.text[:_LONGEST_QUERY]):
        if token[0] in ("OR", "ODER", "AND", "UND", "NOT", "NICHT") and (groups or token[0][0] == "N"):
            operator = token[0][0]
            continue
        found = tuple(word[:LONGEST_WORD] for word in words(token["phrase"] or token["bare"] or ""))[:room]
        if not found:
            continue
        room -= len(found)
        condition = Phrase(found, typed.fields) if token["phrase"] else _bare(found, token["bare"], typed.fields)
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


def _bare(found: tuple[str, ...], token: str, fields: tuple[SearchField, ...]) -> Condition:
    is_start = token.rstrip(".,;)").endswith("*") and len(found[-1]) >= SHORTEST_START
    return AllOf((*(SoughtWord(word, fields) for word in found[:-1]), SoughtWord(found[-1], fields, is_start)))
