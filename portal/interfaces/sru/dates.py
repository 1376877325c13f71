"""Clauses on dates, which may ask for years, months or days. A day is the number YYYYMMDD, as in `Span`."""

import re
from collections.abc import Iterable, Iterator

from cataloguing.search.conditions import AllOf, Among, AnyOf, Condition, Not, Period
from cataloguing.search.finder import Finder
from cataloguing.search.terms import OPEN_REACH
from cataloguing.visibility.reading import Edition, describe
from core.dates import OPEN_END, OPEN_START, ImpossibleDate, Span
from core.dates.span import iso
from core.db.bulk import chunks
from core.elements.parts import spans_of
from portal.interfaces.sru.diagnostics import Code, Diagnostic
from portal.interfaces.sru.queries import Clause

_DATE = re.compile(r"([0-9]{1,4})(?:-([0-9]{2}))?(?:-([0-9]{2}))?")
_YEAR, _NEW_YEAR, _END_OF_YEAR = 10_000, 101, 1231


def days_of(clause: Clause) -> tuple[int, int]:
    """The first and the last day that a clause asks for."""
    clause.require("within", "=", "==", "exact", ">=", "<=", ">", "<")
    spans = [_span(date) for date in clause.term.split()]
    if len(spans) != (2 if clause.relation == "within" else 1) or spans[0].first_day > spans[-1].last_day:
        raise Diagnostic(Code.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, clause.term)
    first, last = spans[0].first_day, spans[-1].last_day
    after = last + 1 if last % _YEAR < _END_OF_YEAR else (last // _YEAR + 1) * _YEAR + _NEW_YEAR
    before = first - 1 if first % _YEAR > _NEW_YEAR else (first // _YEAR - 1) * _YEAR + _END_OF_YEAR
    open_ended = {">=": (first, OPEN_END), ">": (after, OPEN_END), "<=": (OPEN_START, last), "<": (OPEN_START, before)}
    return open_ended.get(clause.relation, (first, last))


def _span(date: str) -> Span:
    try:
        if found := _DATE.fullmatch(date):
            year, month, day = (int(digits or 0) for digits in found.groups())
            return Span(*[iso(year, month or None, day or None)] * 2)
    except ImpossibleDate:
        pass
    raise Diagnostic(Code.TERM_IN_INVALID_FORMAT_FOR_INDEX_OR_RELATION, date)


class UnitDates:
    """Serves one request. The search index knows only years, so it reads the units of a year that is asked in part."""

    def __init__(self, finder: Finder) -> None:
        self.finder = finder
        self._days: dict[int, list[tuple[int, int]]] = {}

    def condition(self, clause: Clause) -> Condition:
        first, last = days_of(clause)
        years = Period(first_year := first // _YEAR, last_year := last // _YEAR)
        whole = Period(first_year + (first % _YEAR > _NEW_YEAR), last_year - (last % _YEAR < _END_OF_YEAR))
        if whole == years:
            return years
        doubtful = self.finder.find(AllOf((years, Not(whole))))
        self._read(pk for pk in doubtful if pk not in self._days)
        hits = (pk for pk in doubtful if any(start <= last and end >= first for start, end in self._days.get(pk, ())))
        return AnyOf((whole, Among(tuple(hits))))

    def _read(self, pks: Iterable[int]) -> None:
        for chunk in chunks(pks):
            for unit in describe(chunk, Edition.PUBLIC):
                self._days[unit.pk] = list(_reaches(spans_of(unit.get("dates"))))


def _reaches(spans: Iterable[Span]) -> Iterator[tuple[int, int]]:
    """An open end counts for as long as it does in the index."""
    for span in spans:
        first = span.first_day if span.start else (span.last_day // _YEAR - OPEN_REACH) * _YEAR
        yield first, span.last_day if span.end else (first // _YEAR + OPEN_REACH) * _YEAR + _END_OF_YEAR
