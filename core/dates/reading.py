"""Reads a whole date statement: sorts the date from the remarks around it and hands it to the grammar."""

import re
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import groupby

from core.dates.grammar import read_statement
from core.dates.points import Unreadable
from core.dates.span import ImpossibleDate, Span, iso, ordered, overall
from core.dates.tokens import simplify, tokenise
from core.dates.vocabulary import Token, TokenKind

LONGEST_STATEMENT = 1000
"""Longer text is no date statement and is not read."""
_DEEPEST_BRACKETS = 3

_PLAIN = r"(?:(?:(0[1-9]|[1-3]\d)\.)?(0[1-9]|1\d)\.)?([12]\d{3})"
_COMMON = re.compile(f"{_PLAIN}(?: ?[-–] ?{_PLAIN})?", re.ASCII)
_PART_OF_YEAR = re.compile(r"(?<!\d)(\d{0,3})[\[(](\d{1,3})(\??)[\])](\d{0,3})(?!\d)")
_ENDS_IN_YEAR = re.compile(r"\d{4}[ .?]*$")
_CONTINUES = re.compile(r" ?(?:[-–/]|(?:oder|or|bis)\b)")
_CORRECTION = re.compile(r"(?:d\. ?i\.|i\. ?e\.|recte|richtig|vielmehr|eigentlich|=)[ :,]*(.+)")
_SHORT_YEAR = re.compile(r"(?<![\d])(\d\d) ?[\[(]((?:1\d|20)\1)[\])]")
_SILENT = (TokenKind.FILLER, TokenKind.ABOUT, TokenKind.INFERRED, TokenKind.UNDATED, TokenKind.NO_YEAR)
_FOREIGN = (TokenKind.UNKNOWN, TokenKind.NO_DATE)
_DASHES = (Token(TokenKind.DASH), Token(TokenKind.SLASH))
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


@dataclass(frozen=True, slots=True)
class Reading:
    """What a text says about time. Without a span it is `undated` if it says so, and otherwise not understood."""

    span: Span | None
    approximate: bool = False
    inferred: bool = False
    undated: bool = False

    @property
    def normal(self) -> str:
        return self.span.normal if self.span else ""


@dataclass(frozen=True, slots=True)
class _Piece:
    text: str
    bracket: str = ""


def parse_date(text: str) -> Reading:
    """Raises `ImpossibleDate`. A year of two digits is read only if the text itself gives the century."""
    return _parse(text) if len(text) <= LONGEST_STATEMENT else Reading(None)


def span_of(text: str) -> Span | None:
    """None for an impossible date too."""
    with suppress(ImpossibleDate):
        return parse_date(text).span
    return None


# The cache keeps no exceptions, so each message is made in the language of its request.
@lru_cache(maxsize=8192)
def _parse(text: str) -> Reading:
    if common := _COMMON.fullmatch(text):
        day, month, year, last_day, last_month, last_year = (int(n) if n else None for n in common.groups())
        start = iso(year or 0, month, day)
        return Reading(ordered(start, iso(last_year, last_month, last_day) if last_year else start))
    simple = simplify(text)
    if len(simple) > LONGEST_STATEMENT:
        return Reading(None)
    joined = _SHORT_YEAR.sub(r"[\2]", _PART_OF_YEAR.sub(_whole_year, simple))
    kinds = {token.kind for token in tokenise(joined)}
    if TokenKind.OTHER_ERA in kinds:
        return Reading(None)
    if not (reading := _read(joined, 0)):
        is_only_signs = bool(simple) and not simple.strip("-–?/.[]() ")
        return Reading(None, undated=is_only_signs or TokenKind.UNDATED in kinds or TokenKind.NO_YEAR in kinds)
    return replace(
        reading,
        approximate=reading.approximate or TokenKind.ABOUT in kinds,
        inferred=reading.inferred or TokenKind.INFERRED in kinds,
    )


def _whole_year(match: re.Match[str]) -> str:
    """[19]21 and 19[21] become [1921]."""
    before, supplied, doubt, after = match.groups()
    digits = before + supplied + after
    return f"[{digits}{doubt and ' ?'}]" if (before or after) and len(digits) in (2, 4) else match[0]


def _pieces(text: str) -> list[_Piece]:
    """The text cut at its outermost brackets. One that is never closed runs to the end."""
    pieces, start, depth, bracket = [], 0, 0, ""
    for match in re.finditer(r"[\[\]()]", text):
        opens = match[0] in "[("
        if (opens and depth == 0) or (not opens and depth <= 1):
            pieces.append(_Piece(text[start : match.start()], bracket))
            start, bracket = match.end(), match[0] if opens else ""
        depth = depth + 1 if opens else max(depth - 1, 0)
    return [*pieces, _Piece(text[start:], bracket)]


def _read(text: str, depth: int) -> Reading | None:
    """Brackets supply a part of the date, or remark on it, or hold the only date there is."""
    pieces = _pieces(text)
    brackets = [piece for piece in pieces if piece.bracket]
    completed, inferred = _with_supplied_parts(pieces)
    if brackets and (reading := _read_words(completed)):
        return _corrected(replace(reading, inferred=inferred), brackets)
    if reading := _read_words(" ".join(piece.text for piece in pieces if not piece.bracket)):
        return _corrected(reading, brackets)
    for piece in brackets if depth < _DEEPEST_BRACKETS else ():
        if reading := _read(piece.text, depth + 1):
            return replace(reading, inferred=reading.inferred or piece.bracket == "[")
    return None


def _with_supplied_parts(pieces: list[_Piece]) -> tuple[str, bool]:
    text, inferred = "", False
    for piece in pieces:
        if not piece.bracket:
            text += piece.text
            continue
        kinds = {token.kind for token in tokenise(piece.text)}
        follows_date = _ENDS_IN_YEAR.search(text[-12:]) and not _CONTINUES.match(piece.text)
        if follows_date or kinds.intersection(_FOREIGN) or "[" in piece.text or "(" in piece.text:
            text += " "
        else:
            text += f" {piece.text} "
            inferred |= piece.bracket == "[" and not kinds.issubset(_SILENT)
    return text, inferred


def _corrected(reading: Reading, brackets: list[_Piece]) -> Reading:
    """Follows a correction of a single date, as in `11.01.1981 [d.i. 1982]`."""
    correction = next(filter(None, (_CORRECTION.match(piece.text) for piece in brackets)), None)
    if not (correction and reading.span and reading.span.start == reading.span.end):
        return reading
    if not ((right := _read_words(correction[1])) and right.span):
        return reading
    if len(right.normal) == 4:
        day = iso(int(right.normal), *map(int, reading.span.start.split("-")[1:]))
        right = replace(right, span=Span(day, day))
    return replace(right, inferred=True)


def _read_words(text: str) -> Reading | None:
    """Reads text without brackets. Words that are no part of a date, such as a place, only separate."""
    tokens = tokenise(text)
    doubtful = any(token.kind == TokenKind.ABOUT for token in tokens)
    tokens = _meaningful(tokens, text)
    among_words = any(token.kind in _FOREIGN for token in tokens)
    spans = []
    for foreign, group in groupby(tokens, lambda token: token.kind in _FOREIGN):
        phrase = list(group)
        if foreign or (among_words and not any(map(_makes_a_date, phrase))):
            continue
        try:
            span, vague = read_statement(phrase)
        except Unreadable:
            return None
        spans.append(span)
        doubtful |= vague
    return Reading(overall(spans), approximate=doubtful) if spans else None


def _meaningful(tokens: list[Token], text: str) -> list[Token]:
    """Without the words that change no bound, and without numbers that count something else."""
    kept: list[Token] = []
    for token in tokens:
        before = kept[-1].kind if kept else None
        if (
            token == Token(TokenKind.ABOUT)
            and before in (TokenKind.NUMBER, TokenKind.ROMAN)
            and re.search(r"(?:th|st) c\b", text)
        ):
            kept.append(Token(TokenKind.CENTURY))
        elif before == TokenKind.NO_DATE and token.kind in (TokenKind.YEAR, TokenKind.NUMBER):
            kept.append(Token(TokenKind.UNKNOWN))
        elif token.kind == TokenKind.AND and before in (None, TokenKind.DASH):  # French "en 1921"
            continue
        elif token.kind not in _SILENT:
            kept.append(token)
    return [token for position, token in enumerate(kept) if not _is_punctuation(kept, position)]


def _makes_a_date(token: Token) -> bool:
    """Among other words, a small number is more likely a count than a year."""
    return token.kind in (TokenKind.YEARS, TokenKind.CENTURY) or (token.kind == TokenKind.YEAR and token.value > 999)


def _is_punctuation(tokens: list[Token], position: int) -> bool:
    """The dash of `Wien - 1921` opens no range."""
    neighbours = tokens[max(position - 1, 0) : position + 2]
    return tokens[position] in _DASHES and any(token.kind in _FOREIGN for token in neighbours)


def contradicts(normal: Span, text: str) -> bool:
    """“vor 1900” may be given a start, but no later end. A text that cannot be read is judged by the years in it."""
    if said := span_of(text):
        if said.is_closed:
            return not _overlap(normal, said)
        is_too_early = bool(said.start) and normal.start[:4] < said.start[:4]
        is_too_late = bool(said.end) and (normal.end[:4] or "9999") > f"{int(said.end[:4]) + 1:04}"
        return is_too_early or is_too_late or not _overlap(normal, said)
    years = _YEAR.findall(text)
    return bool(years) and not _overlap(normal, Span(min(years), max(years)))


def _overlap(one: Span, other: Span) -> bool:
    return one.first_day <= other.last_day and other.first_day <= one.last_day
