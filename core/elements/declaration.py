"""The classes with which elements are declared, and the types of statements and descriptions.

A description maps element names to lists of statements, and a statement maps part names to values. Empty values and
empty lists are left out. Besides its parts a statement may hold `internal: true`, and `origin`: how an imported file
put it, which only that format's full export reads.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from typing import Any, Final, TypeAlias, TypedDict, cast

from django.core.exceptions import ImproperlyConfigured
from django_stubs_ext import StrOrPromise

from core.errors import Refused


class Statement(TypedDict, total=False):
    """The parts of all elements. An element's declaration says which of them its statements have."""

    text: str
    kind: str
    heading: str
    remark: str
    note: str
    dates: str
    normal: str
    code: str
    language: str
    # A link to a record, and to a unit.
    record: int
    roles: list[str]
    as_found: str
    author: str
    author_gnd_id: str
    further_authors: list[str]
    unit: str
    relation: str
    # A closure period.
    until: str
    years: str
    after: str
    hides: bool
    # A digital copy.
    url: str
    rights: str
    digitised_by: str
    # Identifiers, names and places.
    id: str
    source_id: str
    isil: str
    gnd_id: str
    rules: str
    abbreviation: str
    latitude: str
    longitude: str
    # No parts: what is said of a related entity, and the marks that any statement may have.
    number: str
    role: str
    inverse: bool
    address: str
    mark: str
    internal: bool
    origin: dict[str, Any]


Description: TypeAlias = dict[str, list[Statement]]

Layout: TypeAlias = Mapping[str, int]
"""The elements that a form shows, in order, each with its width in twelfths."""

FULL_WIDTH = 12
WIDTHS = range(2, FULL_WIDTH + 1)
INTERNAL: Final = "internal"
ORIGIN: Final = "origin"
NONE_DERIVED = "-"
"""Typed into a derived part, this says that it is to stay empty."""


class Value(StrEnum):
    TEXT = "text"
    PROSE = "prose"
    TERM = "term"  # text, with a vocabulary's terms on offer
    TERMS = "terms"  # a list of such texts
    CHOICE = "choice"
    FLAG = "flag"
    NUMBER = "number"
    DATE = "date"  # as the archivist writes it
    NORMAL = "normal"  # ISO 8601
    LINK = "link"
    RECORD = "record"  # an authority record's primary key
    UNIT = "unit"  # a unit's identifier


class Status(StrEnum):
    CORE = "K"
    CORE_IF_APPLICABLE = "K*"
    ADDITIONAL = "Z"


class SearchField(StrEnum):
    """Where a unit's words stand. The index stores these letters."""

    TITLE = "t"
    SHELFMARK = "s"
    CONTENTS = "c"
    OTHER = "x"
    NAMES = "n"  # looked up in the authority records, so that renaming one does not touch its units


@dataclass(frozen=True)
class Part:
    name: str
    label: StrOrPromise
    value: Value = Value.TEXT
    vocabulary: str = ""
    choices: tuple[tuple[str, StrOrPromise], ...] = ()
    essential: bool = False
    """A statement needs at least one of its essential parts."""
    minor: bool = False
    """Folded away in forms until it has a value."""
    is_asked: bool = True
    """Otherwise only files and programs write it. A form keeps it for as long as the main part stays."""
    derive: Callable[[Statement], str] | None = None
    """Fills the part from the others when it is left empty; a typed value overrules it. May refuse."""
    check: Callable[[str], str] | None = None
    """Gives the stored form of a typed value, or of each of several terms, or refuses it."""

    def derived(self, statement: Statement) -> str:
        try:
            return self.derive(statement) if self.derive else ""
        except Refused:
            return ""


@dataclass(frozen=True, eq=False)
class Element:
    name: str
    number: str
    label: StrOrPromise
    help: StrOrPromise
    parts: tuple[Part, ...]
    repeatable: bool = False
    """An import may bring several statements all the same, and they are kept."""
    rare: bool = False
    private: bool = False
    """Never passes the visibility gate."""
    read_only: bool = False
    """Written by imports alone; an archivist can remove a statement but not change it."""
    status: tuple[Status, Status] = (Status.ADDITIONAL, Status.ADDITIONAL)
    """At the level of the collection, and at all others."""
    record_kinds: tuple[str, ...] = ()
    """The kinds of authority record that it links to."""
    is_inherited: bool = False
    """It holds for the units below that do not state their own."""
    searched_as: SearchField | None = SearchField.OTHER
    """Where the search for units finds its words; None if it does not."""
    applies_to: tuple[str, ...] = ()
    """The levels or kinds whose form offers it; all, if none are named."""
    width: int = FULL_WIDTH
    """In a form whose layout does not place it."""
    has_internal: bool = True
    """Whether a form offers to mark a statement as internal."""

    @cached_property
    def main(self) -> Part:
        return next(part for part in self.parts if part.essential)

    @cached_property
    def asked_parts(self) -> tuple[Part, ...]:
        return tuple(part for part in self.parts if part.is_asked)

    @cached_property
    def by_name(self) -> dict[str, Part]:
        return {part.name: part for part in self.parts}


ElementTable: TypeAlias = Mapping[str, Element]


def table(elements: Iterable[Element]) -> ElementTable:
    return {element.name: element for element in elements}


def refuse_clashes(elements: ElementTable, columns: Iterable[str]) -> None:
    """A state in the history holds an object's elements beside its columns, so their names must differ."""
    if clashing := sorted(elements.keys() & set(columns)):
        raise ImproperlyConfigured(f"The element {clashing[0]!r} has the name of a column. Choose another name.")


def parts_of(statement: Statement) -> dict[str, Any]:
    """The same dictionary, for code that takes the names of parts from a declaration."""
    return cast(dict[str, Any], statement)


def as_statement(parts: Mapping[str, Any]) -> Statement:
    return cast(Statement, parts)


def first_text(description: Description, name: str, part: str = "text") -> str:
    statements = description.get(name)
    return str(statements[0].get(part, "")) if statements else ""
