"""Dates as archivists write them, and their ISO 8601 values."""

from core.dates.reading import Reading, parse_date
from core.dates.span import OPEN_END, OPEN_START, ImpossibleDate, Span, overall, parse_normal

__all__ = ["OPEN_END", "OPEN_START", "ImpossibleDate", "Reading", "Span", "overall", "parse_date", "parse_normal"]
