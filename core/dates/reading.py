"""Reads a whole date statement, and tells what the reading has left out or had to choose."""

import re
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from functools import lru_cache

from core.dates.brackets import nested, read_brackets
from core.dates.edtf import GROUPINGS, SEASONS, read_edtf
from core.dates.span import ImpossibleDate, Span, iso, ordered
from core.dates.spelling import as_typed, respelt, simplify
from core.dates.tokens import tokenise
from core.dates.vocabulary import SILENT, Token, TokenKind

LONGEST_STATEMENT = 1000
"""Longer text is no date statement and is not read."""

_PLAIN = r"(?:(?:(0[1-9]|[1-3]\d)\.)?(0[1-9]|1\d)\.)?([12]\d{3})"
_DOTTED_DAY = re.compile(r"([1-9]|[12]\d|3[01])\.([1-9]|1[012])\.([12]\d{3})", re.ASCII)
_ISO_DAY = re.compile(r"([12]\d{3})-(0[1-9]|1[012])-(0[1-9]|[12]\d|3[01])", re.ASCII)
_COMMON = re.compile(f"{_PLAIN}(?: ?[-–] ?{_PLAIN})?", re.ASCII)
_YEAR_AND_TWO_DIGITS = re.compile(r"(?<!\d)\d\d(\d\d)-(\d\d)(?![\d-])")
_ONLY_IN_EDTF = re.compile(r"[~%xX{]|\.\.")
_DAY_OR_MONTH_FIRST = re.compile(r"(?<![\d/])(\d\d?)([-/])(\d\d?)\2(?=\d{4}(?!\d))")
_YEAR_AND_DIGIT = re.compile(r"([12]\d\d)(\d)/(\d)")
_TWO_DAYS = re.compile(r"(?<![\d.])(\d\d?)\.? ?/ ?(\d\d)\.")
_YEAR_OF_OLD_STYLE = re.compile(r"\d{4}/(?=\d{4})")
_STRAY_NUMBER = re.compile(r"(?<=\d{4})(?:[,;] ?\d\d?| ?[-–] ?\d)(?=$|[,;] ?\d{4})")
_YEAR_AFTER_A_DAY = re.compile(r"(?P<day>[^,;]*\d\.[^,;]*(?P<year>\d{4}))[,;] ?(?P<stray>\d{4})")
_DAYS_BETWEEN_CALENDARS = range(10, 14)
_LETTER_FOR_ONE = re.compile(r"(?<!\w)[lI]\d{3}(?!\d)")
"""Typewriters had no key for the figure."""
_COMPARISON = re.compile(r"^([<>]) ?(?=[^<>]*$)")
_USUAL_RANGE = 15
"""The most years that a range is expected to have when its end is given in two digits."""
_JOINING = (TokenKind.COMMA, TokenKind.AND, TokenKind.OR, TokenKind.OPEN, TokenKind.CLOSE)
_YEAR = re.compile(r"(?<!\d)[12]\d{3}(?!\d)")


@dataclass(frozen=True, slots=True)
class Reading:
    """What a text says about time. Without a span it is `undated` if it says so, and otherwise not understood."""

    span: Span | None
    approximate: bool = False
    inferred: bool = False
    undated: bool = False
    unused: tuple[str, ...] = field(default=(), compare=False)
    """The words and numbers, as typed, that neither went into the span nor are known to leave it as it is."""
    alternative: Span | None = None
    """What the text means by another convention that is in use."""
    wrong_weekday: str = ""
    """As typed, if the day was another."""

    @property
    def is_doubtful(self) -> bool:
        return bool(self.unused or self.alternative or self.wrong_weekday)

    @property
    def normal(self) -> str:
        return self.span.normal if self.span else ""


def parse_date(text: str) -> Reading:
    """Raises `ImpossibleDate`. A year of two digits is read only if the text itself gives the century."""
    return _parse(text) if len(text) <= LONGEST_STATEMENT else Reading(None, unused=(text,))


def span_of(text: str) -> Span | None:
    """None for an impossible date too."""
    with suppress(ImpossibleDate):
        return parse_date(text).span
    return None


def names_other_era(text: str) -> bool:
    """As `450 v. Chr.` does. Such a date has no normal form."""
    tokens = tokenise(respelt(simplify(text[-LONGEST_STATEMENT:])))
    return any(token.kind == TokenKind.OTHER_ERA for token in tokens)


# The cache keeps no exceptions, so each message is made in the language of its request.
@lru_cache(maxsize=8192)
def _parse(text: str) -> Reading:
    if common := _COMMON.fullmatch(text):
        day, month, year, last_day, last_month, last_year = (int(n) if n else None for n in common.groups())
        start = iso(year or 0, month, day)
        return Reading(ordered(start, iso(last_year, last_month, last_day) if last_year else start))
    if dotted := _DOTTED_DAY.fullmatch(text):
        start = iso(*map(int, reversed(dotted.groups())))
        return Reading(Span(start, start))
    if iso_day := _ISO_DAY.fullmatch(text):
        start = iso(*map(int, iso_day.groups()))
        return Reading(Span(start, start))
    line = " ".join(text.split())
    if extended := _read_extended(line):
        return extended
    if mistyped := _LETTER_FOR_ONE.search(line):
        return Reading(None, unused=(mistyped[0],))
    reading = _read(_COMPARISON.sub(lambda sign: "nach " if sign[1] == ">" else "vor ", line))
    if reading.span and (other := _other_meaning(line)) != line:
        return _beside(reading, _read_if_possible(other))
    return reading


def _other_meaning(line: str) -> str:
    """The month before the day; a range to 1923 for `1921/3`; one day in both calendars for `12./22.3.1650`.

    And the line without a number that may count something else.
    """
    if (without_stray := _STRAY_NUMBER.sub("", line)) != line:
        return without_stray
    if (stray := _YEAR_AFTER_A_DAY.fullmatch(line)) and stray["stray"] < stray["year"]:
        return stray["day"]
    if (short := _YEAR_AND_DIGIT.fullmatch(line)) and short[3] > short[2]:
        return f"{short[1]}{short[2]}/{short[1]}{short[3]}"
    if (days := _TWO_DAYS.search(line)) and int(days[2]) - int(days[1]) in _DAYS_BETWEEN_CALENDARS:
        return _YEAR_OF_OLD_STYLE.sub("", line[: days.start()] + line[days.start(2) :])
    return _DAY_OR_MONTH_FIRST.sub(r"\3\2\1\2", line)


def _read_extended(line: str) -> Reading | None:
    """EDTF, unless the line is also a range as archivists shorten it: `1921-22` is the summer of 1921 in EDTF."""
    if not (edtf := read_edtf(line)):
        return None
    pairs = [(int(year), int(digits)) for year, digits in _YEAR_AND_TWO_DIGITS.findall(line)]
    clashes = [] if _ONLY_IN_EDTF.search(line) else [(year, code) for year, code in pairs if code in GROUPINGS]
    reading = Reading(edtf.span, approximate=edtf.is_vague)
    if clashes and all(year < code for year, code in clashes) and (usual := _read_if_possible(line)).span:
        # The groupings of level 2 are so rare that they cast no doubt on `1933-38`.
        is_plain = all(code not in SEASONS and code - year <= _USUAL_RANGE for year, code in clashes)
        return usual if is_plain else _beside(usual, reading)
    if len(line) == 7 and pairs:
        year, digits = pairs[0]
        if digits == year + 1 or (clashes and 0 < year - digits <= _USUAL_RANGE):  # 1910-11; 1930-25, turned round
            return replace(reading, alternative=Span(*sorted((line[:4], line[:2] + line[5:]))))
    return reading


def _beside(reading: Reading, other: Reading) -> Reading:
    return reading if other.span == reading.span else replace(reading, alternative=other.span)


def _read_if_possible(line: str) -> Reading:
    with suppress(ImpossibleDate):
        return _read(line)
    return Reading(None)


def _read(line: str) -> Reading:
    if len(simple := simplify(line)) > LONGEST_STATEMENT:
        return Reading(None, unused=(line,))
    tokens = tokenise(text := respelt(simple))
    kinds, whole = {token.kind for token in tokens}, nested(tokens)
    if TokenKind.OTHER_ERA in kinds:
        return Reading(None, unused=_unused(line, tokens, set()))
    if not (dating := read_brackets(whole, text)):
        is_only_signs = bool(simple) and not simple.strip("-–?/.[]() ")
        undated = is_only_signs or TokenKind.UNDATED in kinds or TokenKind.NO_YEAR in kinds
        return Reading(None, undated=undated, unused=_unused(line, tokens, set()))
    return Reading(
        dating.span,
        approximate=dating.is_vague or TokenKind.ABOUT in kinds,
        inferred=dating.is_corrected or TokenKind.INFERRED in kinds or not dating.used.isdisjoint(whole.supplied()),
        unused=_unused(line, tokens, dating.used),
        wrong_weekday=" ".join(as_typed(line, _wrong_weekdays(tokens, dating.span))),
    )


def _wrong_weekdays(tokens: list[Token], span: Span) -> list[Token]:
    """Two letters count only at the start, since `di` and `so` are other words too."""
    named = [t for t in tokens if t.kind == TokenKind.DAY and t.value and (t.end - t.start > 2 or t is tokens[0])]
    if not named or span.start != span.end or len(span.start) < len("2000-01-01"):
        return []
    weekday = date.fromisoformat(span.start).isoweekday()
    return [] if any(token.value == weekday for token in named) else named


def _unused(line: str, tokens: list[Token], used: set[Token]) -> tuple[str, ...]:
    left = [
        token
        for token, following in zip(tokens, [*tokens[1:], None], strict=False)
        if token not in used and not _is_harmless(token, following)
    ]
    return as_typed(line, left) if left else ()


def _is_harmless(token: Token, following: Token | None) -> bool:
    if token.kind == TokenKind.DAY:  # `Montag nach Ostern` is one day, which the grammar does not work out
        return following is None or following.kind not in (TokenKind.AFTER, TokenKind.BEFORE)
    is_sign = token.kind in (TokenKind.DASH, TokenKind.SLASH, TokenKind.GAP) and not token.value
    return is_sign or token.kind in SILENT or token.kind in _JOINING


def contradicts(normal: Span, text: str) -> bool:
    """“vor 1900” may be given a start, but no later end. A text that cannot be read is judged by the years in it."""
    if said := span_of(text):
        if said.is_closed:
            return not _overlap(normal, said)
        is_too_early = bool(said.start) and normal.start[:4] < said.start[:4]
        is_too_late = bool(said.end) and (normal.end[:4] or "9999") > f"{int(said.end[:4]) + 1:04}"
        return is_too_early or is_too_late or not _overlap(normal, said)
    if names_other_era(text):
        return True
    years = _YEAR.findall(text)
    return bool(years) and not _overlap(normal, Span(min(years), max(years)))


def _overlap(one: Span, other: Span) -> bool:
    return one.first_day <= other.last_day and other.first_day <= one.last_day
