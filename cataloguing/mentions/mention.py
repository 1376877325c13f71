"""A public statement that contains a withdrawn name, and its rewording."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Any

from authority.models import Record, Relation
from cataloguing.mentions.spotting import Spot, Spotter, replaced
from cataloguing.models import Attachment, Portrait, Unit
from cataloguing.search.excerpts import ExcerptPiece
from core.elements.declaration import Element, Part, Statement, Value, as_statement, parts_of
from core.elements.rows import digest
from core.text.prose import replace_in_prose

_WORDED = (Value.TEXT, Value.PROSE, Value.TERM, Value.TERMS)
_READ = (*_WORDED, Value.DATE, Value.LINK)
_CONTEXT = 80


@dataclass(frozen=True)
class Passage:
    part: Part
    text: str
    spots: list[Spot]

    @property
    def pieces(self) -> list[ExcerptPiece]:
        """The names, with some of the text around each."""
        pieces, end = [], 0
        for spot in self.spots:
            pieces.append(ExcerptPiece(_shortened(self.text[end : spot.start]), False))
            pieces.append(ExcerptPiece(self.text[spot.start : spot.end], True))
            end = spot.end
        return [*pieces, ExcerptPiece(_shortened(self.text[end:]), False)]


@dataclass(frozen=True)
class Mention:
    place: Unit | Record | Relation | Attachment | Portrait
    element: Element
    statement: Statement
    passages: list[Passage]
    is_certain: bool
    may_change: bool
    is_foreign: bool = False
    """It stands in another institution's unit, of which nothing but its public page may be shown."""

    @property
    def key(self) -> str:
        """By this a form names it. It holds only while the statement stays as it was read."""
        return f"{self.place._meta.model_name}-{self.place.pk}-{self.element.name}-{digest(self.statement)}"

    @property
    def page(self) -> Unit | Record:
        match self.place:
            case Relation():
                return self.place.source
            case Attachment():
                return self.place.unit
            case Portrait():
                return self.place.record
        return self.place

    @property
    def is_of_a_file(self) -> bool:
        """Such a text is hidden by withdrawing its page or portrait."""
        return isinstance(self.place, Attachment | Portrait)

    @property
    def can_be_hidden(self) -> bool:
        """A relation cannot be internal, and a record needs its name."""
        return not isinstance(self.place, Relation) and self.element.name != "name"

    @property
    def can_be_reworded(self) -> bool:
        """An address or a date would break."""
        return all(passage.part.value in _WORDED for passage in self.passages)

    def reworded(self, spotter: Spotter, wording: str) -> Statement:
        parts = {passage.part for passage in self.passages}
        return as_statement(
            self.statement | {p.name: _reworded(p, parts_of(self.statement)[p.name], spotter, wording) for p in parts}
        )


def places_in(keys: Iterable[str]) -> dict[str, set[int]]:
    """The places that these keys of mentions name, by their tracked kind."""
    places = defaultdict(set)
    for key in keys:
        if named := re.match(r"(unit|record|relation|attachment|portrait)-([0-9]{1,9})-", key):
            places[named[1]].add(int(named[2]))
    return places


def passages_in(element: Element, statement: Statement, spotter: Spotter) -> list[Passage]:
    parts = (part for part in element.parts if part.name in statement and part.value in _READ)
    texts = ((part, text) for part in parts for text in _texts(part, parts_of(statement)[part.name]))
    return [Passage(part, text, spots) for part, text in texts if (spots := spotter.spots(text))]


def _texts(part: Part, value: Any) -> Iterator[str]:
    if part.value is Value.PROSE:
        yield " ".join(_runs(value))
    else:
        yield from value if part.value is Value.TERMS else [value]


def _runs(prose: str) -> list[str]:
    runs: list[str] = []

    def note(run: str) -> str:
        runs.append(run)
        return run

    replace_in_prose(prose, note)
    return runs


def _reworded(part: Part, value: Any, spotter: Spotter, wording: str) -> Any:
    if part.value is Value.TERMS:
        return [replaced(text, spotter.spots(text), wording) for text in value]
    if part.value is not Value.PROSE:
        return replaced(value, spotter.spots(value), wording)
    spots, offset = spotter.spots(" ".join(_runs(value))), 0

    def reword(run: str) -> str:
        """A name may reach over several runs, when a part of it is emphasised."""
        nonlocal offset
        start, offset = offset, offset + len(run) + 1
        return replaced(run, spots, wording, start)

    return replace_in_prose(value, reword)


def _shortened(text: str) -> str:
    return text if len(text) <= 2 * _CONTEXT else f"{text[:_CONTEXT]} … {text[-_CONTEXT:]}"
