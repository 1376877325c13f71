"""Draws a line of the source as it was set, word by word, with the field that each word has."""

import re
from collections.abc import Collection, Iterator, Sequence
from html import escape
from itertools import groupby, pairwise
from typing import NamedTuple

from django.utils.safestring import SafeString, mark_safe

from exports.formats.documents.lines import Line
from exports.imports.documents.outline import Field, Marked
from exports.imports.documents.tools import FIELD_NAMES

_WORD = re.compile(r"\S+")
_NARROWEST, _LAST_COLUMN = 300, 100
"""In points. A short list is not stretched over the whole width."""


class Measure(NamedTuple):
    """The edges of the type area."""

    left: float
    right: float

    @classmethod
    def of(cls, lines: Sequence[Line]) -> "Measure":
        lines = [line for line in lines if not line.furniture]
        left = min((line.left for line in lines), default=0)
        right = max((line.pieces[-1].left for line in lines), default=0)
        return cls(left, max(left + _NARROWEST, right) + _LAST_COLUMN)

    def percent(self, place: float) -> float:
        return round(min(max(100 * (place - self.left) / (self.right - self.left), 0), 90), 1)


class _Word(NamedTuple):
    start: int
    end: int
    field: Field | None
    is_bold: bool


def drawn(line: Line, marks: Sequence[Marked], measure: Measure, unnamed: Collection[Field] = ()) -> SafeString:
    """The `unnamed` fields get only their colour.

    The policy on content allows no styles in a page, so its script sets each width from `data-share`.
    """
    places = [measure.percent(piece.left) for piece in line.pieces]
    fields: list[Field | None] = [None] * len(line.text)
    for (_line, start, end), field, _is_cited in sorted(marks, key=lambda mark: mark.is_cited):
        fields[start:end] = [field] * (end - start)
    bold = {at for start, end in line.bold for at in range(start, end)}
    html, start = [f'<span class="piece" data-share="{places[0]}"></span>'], 0
    for piece, (place, following) in zip(line.pieces, pairwise([*places, None]), strict=True):
        share = "" if following is None or place is None else f' data-share="{max(following - place, 0):.1f}"'
        styles = " is-italic" * piece.is_italic + " is-bold" * (piece.is_bold and not bold)
        words = _words(line.text, start, start + len(piece.text), fields, bold)
        html.append(f'<span class="piece{styles}"{share}>{"".join(_runs(line.text, words, unnamed))}</span>')
        start += len(piece.text) + 1
    return mark_safe(" ".join(html))


def _words(text: str, start: int, end: int, fields: list[Field | None], bold: set[int]) -> Iterator[_Word]:
    """A word is cut where its field changes."""
    for match in _WORD.finditer(text, start, end):
        for field, run in groupby(range(*match.span()), fields.__getitem__):
            places = list(run)
            yield _Word(places[0], places[-1] + 1, field, places[0] in bold)


def _runs(text: str, words: Iterator[_Word], unnamed: Collection[Field]) -> Iterator[str]:
    for field, run in groupby(words, lambda word: word.field):
        alike = list(run)
        html = "".join(_word(text, word) + _blank_after(text, word) for word in alike).rstrip()
        if field and (field != Field.LABEL or any(map(str.isalnum, text[alike[0].start : alike[-1].end]))):
            name = "" if field in unnamed else f' data-name="{escape(str(FIELD_NAMES[field]))}"'
            html = f'<span class="marked" data-field="{field}"{name}>{html}</span>'
        yield html + _blank_after(text, alike[-1])


def _word(text: str, word: _Word) -> str:
    tag = "b" if word.is_bold else "span"
    return f'<{tag} data-start="{word.start}" data-end="{word.end}">{escape(text[word.start : word.end])}</{tag}>'


def _blank_after(text: str, word: _Word) -> str:
    return " " if text[word.end : word.end + 1].isspace() else ""
