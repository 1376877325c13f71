"""Marks the sought words in a hit, and cuts excerpts around them."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from cataloguing.description.elements import ELEMENTS
from cataloguing.search.conditions import Condition, Phrase, sought
from cataloguing.search.inflection import forms_of
from cataloguing.search.terms import FIELDS, text_of
from cataloguing.visibility.reading import UnitInContext
from core.text.folding import fold

_WORD = re.compile(r"[^\W_]+")
_BEFORE, _LENGTH = 60, 220
_SHOWN_ANYWAY = ("title", "shelfmark", "dates")


class ExcerptPiece(NamedTuple):
    text: str
    is_hit: bool


class Excerpt(NamedTuple):
    label: str
    pieces: list[ExcerptPiece]


class ShownHit(NamedTuple):
    unit: UnitInContext
    title: list[ExcerptPiece]
    shelfmark: list[ExcerptPiece]
    excerpts: list[Excerpt]


class Highlighter:
    def __init__(self, condition: Condition) -> None:
        self.forms: set[str] = set()
        self.starts: tuple[str, ...] = ()
        self.fields: set[str] = set()
        for part in sought(condition):
            self.fields.update(part.fields)
            if isinstance(part, Phrase):
                self.forms.update(part.words)
            elif part.is_start:
                self.starts += (part.word,)
            else:
                self.forms |= forms_of(part.word)

    def shown(self, unit: UnitInContext) -> ShownHit:
        return ShownHit(unit, self.pieces(str(unit)), self.pieces(unit.shelfmark), self.excerpts(unit))

    def pieces(self, text: str) -> list[ExcerptPiece]:
        """The whole text, cut where hits begin and end."""
        pieces, end = [], 0
        for hit in self._hits(text):
            pieces += [ExcerptPiece(text[end : hit.start()], False), ExcerptPiece(hit[0], True)]
            end = hit.end()
        return [piece for piece in (*pieces, ExcerptPiece(text[end:], False)) if piece.text]

    def excerpts(self, unit: UnitInContext, limit: int = 2) -> list[Excerpt]:
        """From the elements that a list of hits does not show anyway."""
        excerpts: list[Excerpt] = []
        for name, text in _texts(unit) if self.forms or self.starts else ():
            if len(excerpts) < limit and FIELDS[name] in self.fields and (hit := next(self._hits(text), None)):
                excerpts.append(Excerpt(str(ELEMENTS[name].label), self.pieces(_around(text, hit.start()))))
        return excerpts

    def _hits(self, text: str) -> Iterator[re.Match[str]]:
        for match in _WORD.finditer(text):
            if (word := fold(match[0])) in self.forms or word.startswith(self.starts):
                yield match


def _texts(unit: UnitInContext) -> Iterator[tuple[str, str]]:
    for name in sorted(unit.description.keys() - _SHOWN_ANYWAY, key=lambda n: (bool(ELEMENTS[n].record_kinds), n)):
        for statement in unit.description[name]:
            heading = unit.headings[statement["record"]] if "record" in statement else None
            if not heading or heading.name not in unit.title:
                yield name, " ".join(f"{heading or ''} {text_of(name, statement)}".split())


def _around(text: str, place: int) -> str:
    start = text.rfind(" ", 0, place - _BEFORE) + 1 if place > _BEFORE else 0
    start = max(start, place - 2 * _BEFORE)
    end = text.find(" ", start + _LENGTH, start + 2 * _LENGTH)
    end = end if end > 0 else start + 2 * _LENGTH
    return f"{'… ' if start else ''}{text[start:end]}{' …' if end < len(text) else ''}"
