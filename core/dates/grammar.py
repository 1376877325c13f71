"""Reads the tokens of a date as ranges and lists of points.

statement = range {("," | "und" | "oder") range}
range     = ["ab" | "nach" | "vor" | "zwischen" …] [point] {("-" | "/" | "bis") [point]} ["ff."]

Points leave out what a neighbour states (`Mai–Juli 1933`, `May 3-5, 1921`, `1914/15`, `18./19. Jh.`).
"""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from core.dates.points import Point, Unreadable, read_point, set_century
from core.dates.span import Span, ordered, overall
from core.dates.vocabulary import Token, TokenKind

_RANGE = (TokenKind.DASH, TokenKind.SLASH)
_LIST = (TokenKind.COMMA, TokenKind.AND, TokenKind.OR)
_OPEN_AT_END = (TokenKind.FROM, TokenKind.AFTER)
_OPEN_AT_START = (TokenKind.UNTIL, TokenKind.BEFORE)
# Signs that stand inside a point and not between two, in the letters of `TokenKind`.
_INNER_SIGN = re.compile(
    r"""
    (?<=[e{}])-(?=[dymnr])                          # mid-1920s, pre-1914
    |(?<=[nr])-(?=c)                                # 19th-century
    |(?<=n)[-/](?=[mr][-/]y)                        # 3-Apr-1921
    |(?<=[mrq])(?<!y[mr])(?<![nrx]r)[-/](?=y)       # Apr-1921, IV/1921
    |(?<=n)(?<![ymnr]n)(?<![yd][-/,]n)[-/](?=y)     # 04/1921
    |(?<=n/y[-,&]n)/(?=y)                           # 04/1921-06/1922
    |(?<=[mpfq])(?<!y[mpf]),(?=y)                   # May, 1921
    |(?<=n)(?<![yd][-/,]n)(?<!y[mr]n),(?=y)         # May 3, 1921
    |(?<=y)(?<![mnr]y),(?=(?:n?m|[pf]|nq)[^y]*$)    # 1921, Mai 3
    |(?<=c),(?=(?:e|nq)$)                           # 19. Jh., 2. Hälfte
    """,
    re.VERBOSE,
)
_SHORT_TURN = 15
"""`1998–02` runs into the next century, but `1930–20` is a slip."""


@dataclass(slots=True)
class _Term:
    """A point with the sign before it and the word that opens one of its ends."""

    joint: TokenKind
    tokens: list[Token] = field(default_factory=list)
    opens: TokenKind | None = None
    next_year: bool = False
    point: Point = field(default_factory=Point)

    @property
    def is_blank(self) -> bool:
        return self.point.shape in ("", "x") and not self.point.part


def read_statement(tokens: list[Token]) -> tuple[Span, bool]:
    """The span that the tokens cover, and whether it is vague."""
    terms = _terms(_without_inner_signs(tokens))
    for term in terms:
        term.point = read_point(term.tokens)
    stated = [term for term in terms if not term.is_blank]
    for left, right in pairwise(stated):
        _continue_from(left.point, right)
    for left, right in reversed(list(pairwise(stated))):
        _complete_from(left, right)
    for left, right in pairwise(stated):
        _take_year(left.point, right)
    ranges: list[list[_Term]] = []
    for term in terms:
        if term.joint in _LIST:
            ranges.append([])
        ranges[-1].append(term)
    spans = [_range(members) for members in ranges if not all(term.is_blank for term in members)]
    if len(spans) == 2 and not spans[0].end and not spans[1].start and spans[0].first_day <= spans[1].last_day:
        spans = [Span(spans[0].start, spans[1].end)]  # nach 1920 und vor 1925
    if not (span := overall(spans)):
        raise Unreadable
    vague = (
        term.point.is_vague or term.joint == TokenKind.OR or term.opens in (TokenKind.AFTER, TokenKind.BEFORE)
        for term in stated
    )
    return span, any(vague) or Token(TokenKind.BETWEEN) in tokens


def _without_inner_signs(tokens: list[Token]) -> list[Token]:
    inner = {match.start() for match in _INNER_SIGN.finditer("".join(token.kind for token in tokens))}
    return [token for position, token in enumerate(tokens) if position not in inner]


def _terms(tokens: list[Token]) -> list[_Term]:
    terms = [_Term(TokenKind.AND)]
    between = False
    for token in tokens:
        term = terms[-1]
        if token.kind == TokenKind.BETWEEN:
            between = True
        elif token.kind in _RANGE or token.kind in _LIST:
            terms.append(_Term(TokenKind.DASH if between and token.kind == TokenKind.AND else token.kind))
            between = False
        elif token.kind in _OPEN_AT_END or token.kind in _OPEN_AT_START:
            if term.tokens:
                terms.append(_Term(TokenKind.AND))
            terms[-1].opens = token.kind
        elif token.kind != TokenKind.ONWARDS:
            term.tokens.append(token)
        elif token.value == 1:
            term.next_year = True
        else:
            term.opens = TokenKind.UNTIL if token.value else TokenKind.FROM
    return terms


def _continue_from(left: Point, term: _Term) -> None:
    """Reads a point in the light of the one before it."""
    point = term.point
    month_first = left.shape in ("mn", "ymn", "yrn") or (left.shape == "n" and left.day is not None)
    if point.shape == "ny" and month_first and left.year is None:  # May 3-5, 1921
        point.day, point.month = point.month, left.month
    elif point.number and month_first:
        point.day, point.month, point.number = point.number.value, left.month, None
    elif point.number and left.is_century and left.shape[0] == TokenKind.CENTURY:  # sec. XVIII-XIX
        set_century(point, point.number.value)
    elif point.shape == "n" and point.number and not point.number.extra and left.year and not left.month:
        _continue_year(left, term, point.number.value)
    elif point.shape == "mn" and left.shape == "my":  # Mai 1920 - Juni 21
        point.short_year, point.day = point.day, None
    if left.year and point.year is None and point.short_year is not None:
        point.year = _in_century_of(left.year, point.short_year)
    if left.period and left.year and point.year == left.year + 1 and point.shape in ("y", "n"):
        left.turns_year = left.period.kind == TokenKind.PERIOD and left.period.value > left.period.extra
        if left.turns_year:
            term.point = left


def _continue_year(left: Point, term: _Term, digits: int) -> None:
    """1914/15, 1914/5 and 1899/00, but 1921/04 is a month."""
    point, year = term.point, left.year or 0
    point.number, point.length = None, 10 if left.length == 10 else 1
    point.year = _in_century_of(year, digits)
    if digits == (year + 1) % 10 and point.year != year + 1:
        point.year = year + 1
    elif point.year <= year and term.joint == TokenKind.SLASH and 1 <= digits <= 12 and left.shape == "y":
        left.month, term.point = digits, left
    elif point.year < year and year % 10 < digits < 10:
        point.year = year - year % 10 + digits


def _in_century_of(year: int, digits: int) -> int:
    same = year - year % 100 + digits
    return same + 100 if same + 100 - year <= _SHORT_TURN else same


def _complete_from(term: _Term, following: _Term) -> None:
    """Gives a point what it leaves to the one after it."""
    point, right = term.point, following.point
    if point.year is not None or right.year is None:
        return
    if point.short_year is not None:
        if following.joint in _RANGE:
            point.year = right.year - (right.year - point.short_year) % 100 or None
        return
    if point.number and right.is_century:
        set_century(point, point.number.value)
        point.shape = right.shape
        return
    if point.number and right.part and right.part[1] != 3 and not right.month and not point.part:  # 1.-3. Quartal
        if not 1 <= point.number.value <= right.part[1]:
            raise Unreadable
        point.part, point.length = (point.number.value - 1, right.part[1]), right.length
    elif point.number and right.day:
        point.day, point.month = point.number.value, right.month
    elif point.number and right.month:
        point.month = point.number.value
    elif point.number:
        raise Unreadable
    elif not point.shape:  # Anfang bis Mitte Mai 1921
        point.month, point.length, point.period = right.month, right.length, right.period
    elif right.length > 1:
        raise Unreadable
    point.year = right.year
    if following.joint in _RANGE and _first_month(point, 1) > _first_month(right, 12) and point.year > 1:
        point.year -= 1  # 28.12.-3.1.1921
        point.turns_year = point.uncertain = True


def _take_year(left: Point, term: _Term) -> None:
    """1921 Mai 3 - Juni 5"""
    point = term.point
    if point.year is None and left.year and left.length == 1 and (point.month or point.period):
        point.year = left.year + (term.joint in _RANGE and _first_month(left, 1) > _first_month(point, 12))


def _first_month(point: Point, otherwise: int) -> int:
    if not point.period:
        return point.month or otherwise
    if point.period.kind == TokenKind.FEAST:
        return int(_first_day_of(point.period)[5:7])
    return point.period.value


def _first_day_of(feast: Token) -> str:
    return Point(year=2001, period=feast).span().start


def _range(terms: list[_Term]) -> Span:
    stated = [term for term in terms if not term.is_blank]
    spans = [term.point.span() for term in stated]
    for later in spans[1:]:
        ordered(spans[0].start, later.end)
    start, end = spans[0].start, spans[-1].end
    if stated[-1].next_year:
        end = f"{int(end[:4]) + 1:04}"
    opens_start = terms[0].is_blank or (len(stated) == 1 and stated[0].opens in _OPEN_AT_START)
    opens_end = terms[-1].is_blank or (len(stated) == 1 and stated[0].opens in _OPEN_AT_END)
    if opens_start and opens_end:  # "- 1921 -", "bis nach 1921"
        return ordered(start, end)
    return ordered("" if opens_start else start, "" if opens_end else end)
