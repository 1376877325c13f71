"""Reads the tokens of a date as ranges and lists of points.

statement = range {("," | "und" | "oder") range}
range     = ["ab" | "nach" | "vor" | "zwischen" …] [point] {("-" | "/" | "bis") [point]} ["ff."]

Where the year comes first, `nach` and `vor` may also stand within the point or after it (`1647 Juni vor 18`).
"""

from typing import NamedTuple

from core.dates.neighbours import read_points
from core.dates.points import Unreadable
from core.dates.span import Span, ordered, overall
from core.dates.terms import LIST, RANGE, Term, terms_of
from core.dates.vocabulary import Token, TokenKind

_MODERN = 1500


class Dating(NamedTuple):
    span: Span
    is_vague: bool
    used: set[Token]
    """The tokens that went into the span. Whatever is not entered here is reported as passed over."""
    is_corrected: bool = False


def read_statement(tokens: list[Token]) -> Dating:
    terms = terms_of(tokens)
    stated = read_points(terms)
    ranges: list[list[Term]] = []
    for term in terms:
        if term.joint in LIST:
            ranges.append([])
        ranges[-1].append(term)
    latest = max((term.point.year or 0 for term in stated), default=0)
    ranges = [members for members in ranges if _are_dated(members, latest)]
    spans = [_range(members) for members in ranges]
    if len(spans) == 2 and not spans[0].end and not spans[1].start and spans[0].first_day <= spans[1].last_day:
        ranges, spans = [ranges[0] + ranges[1]], [Span(spans[0].start, spans[1].end)]  # nach 1920 und vor 1925
    if not (span := overall(spans)):
        raise Unreadable
    used = {token for token in tokens if token.kind in RANGE or token.kind == TokenKind.BETWEEN}
    idle = _covered_by_another(spans)
    for position, (members, own) in enumerate(zip(ranges, spans, strict=True)):
        # A member that neither has a year nor adds a day is more likely something else: `1920-1930, 25`.
        if position not in idle or any(term.states_year for term in members):
            used |= _used(members, own, span)
    vague = (
        term.point.is_vague
        or term.joint == TokenKind.OR
        or (term.opener and term.opener.kind in (TokenKind.AFTER, TokenKind.BEFORE))
        for term in stated
    )
    return Dating(span, any(vague) or any(token.kind == TokenKind.BETWEEN for token in tokens), used)


def _are_dated(members: list[Term], latest: int) -> bool:
    """`7. Mai o. J.` takes no year from the other members of a list, and the 345 of `1921, 345` is none."""
    stated = [term for term in members if not term.is_blank]
    if latest >= _MODERN and all(term.shape == TokenKind.YEAR and term.tokens[0].extra < 4 for term in stated):
        return False
    return any(term.point.year or not term.has_no_year for term in stated)


def _used(members: list[Term], covered: Span, span: Span) -> set[Token]:
    """The tokens of a range that the span of the whole statement does justice to. `covered` is the range's own."""
    stated = [term for term in members if not term.is_blank]
    used: set[Token] = set()
    # An open end would cover any number, so there a point has to be a bound.
    bounds = span if covered.is_closed else covered
    is_one_point = all(term.joint == TokenKind.SLASH for term in stated[1:])
    is_closed_range = covered.is_closed and len(stated) > 1
    for term in stated:
        own = term.point.span()
        is_bound = own.start == bounds.start or own.end == bounds.end
        is_an_end = term in (stated[0], stated[-1])
        is_within = (is_an_end or _covers(span, own)) if span.is_closed else is_an_end and is_closed_range
        if is_bound or is_within or (is_one_point and not covered.is_closed):
            used |= term.point.used()
    for term in members:
        is_first, is_last = term is stated[0], term is stated[-1]
        bounds_start = term.opens_end and (not span.end or (is_first and not is_last))
        bounds_end = term.opens_start and (not span.start or (is_last and not is_first))
        if term.opener and (bounds_start or bounds_end):
            used.add(term.opener)
        if term.next_year and is_last:
            used.add(term.next_year)
        if term.is_blank:
            used |= term.point.used()
    return used


def _covered_by_another(spans: list[Span]) -> set[int]:
    """Their positions. Of equal spans the first counts."""
    covered, reach = set(), -1
    for position, span in sorted(enumerate(spans), key=lambda one: (one[1].first_day, -one[1].last_day)):
        if span.last_day <= reach:
            covered.add(position)
        reach = max(reach, span.last_day)
    return covered


def _covers(outer: Span, inner: Span) -> bool:
    return outer.first_day <= inner.first_day and inner.last_day <= outer.last_day


def _range(terms: list[Term]) -> Span:
    stated = [term for term in terms if not term.is_blank]
    spans = [term.point.span() for term in stated]
    for later in spans[1:]:
        ordered(spans[0].start, later.end)
    start, end = spans[0].start, spans[-1].end
    if stated[-1].next_year:
        end = f"{int(end[:4]) + 1:04}"
    # `nach 1914/15` is open, but in `nach 1914 - 1918` the word only says where the range starts.
    is_one_point = all(term.joint == TokenKind.SLASH for term in stated[1:])
    opening = [term for term in stated if is_one_point and (term is stated[0] or term.is_opened_afterwards)]
    opens_start = terms[0].is_blank or any(term.opens_start for term in opening)
    opens_end = terms[-1].is_blank or any(term.opens_end for term in opening)
    if opens_start and opens_end:  # "- 1921 -", "bis nach 1921"
        return ordered(start, end)
    return ordered("" if opens_start else start, "" if opens_end else end)
