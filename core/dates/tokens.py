"""Splits a date statement into tokens."""

import re
import unicodedata
from collections.abc import Iterator
from datetime import date

from core.dates.vocabulary import LONGEST_PHRASE, WORDS, Token, TokenKind

_SIGNS = {
    **dict.fromkeys("‐‑", "-"),
    **dict.fromkeys("‒—―−", "–"),
    **dict.fromkeys("’‘`´", "'"),
    **dict.fromkeys("{<⟨〈", "["),
    **dict.fromkeys("}>⟩〉", "]"),
}
_TIME = re.compile(
    r"(?:\b(?:um|gegen|at|a|om|ore) )?(?:(?:(?<=\d)t|(?<![\d:]))\d\d?(?::\d\d|h\d\d)(?::\d\d(?:\.\d+)?)?(?!\d)"
    r"(?:z|[+-]\d\d:\d\d)?(?: ?(?:uhr|h|[ap]\.?m)\b)?|(?<![\d.])\d\d?(?:\.\d\d)? ?(?:uhr|[ap]\.?m\b(?!\.? ?\d)))"
)
# Until the 19th century, letters give September to December as 7br, 8ber, 9bris and Xbre.
_COUNTED_MONTH = re.compile(r"(?<![\da-z])(7|8|9|10|x) ?b(?:r|er|re|ris)\b")
_COUNTED_MONTHS = {"7": "sept", "8": "okt", "9": "nov", "10": "dez", "x": "dez"}
_WEEK = re.compile(r"\b(?:(?:kw|kalenderwoche|woche|week) ?(\d\d?)|(\d\d?)\.? ?(?:kw|kalenderwoche))[ /.,]+(\d{4})\b")
_LIFE = re.compile(r"^\* ?(.+?)[ ,;]*† ?(.+)")
_TOKEN = re.compile(
    r"""
    (?P<year_first>\d{4}(?P<a>[-/.–])\d\d?(?P=a)(?:\d\d?|xx)(?!\d|\.\d)|\d{4}-xx(?:-xx)?
        |(?!(?<=/)\d{4}-\d\d/\d)\d{4}-(?:0\d|1[012])(?![\d.a-z])
        |\d{4}\ [01]\d\ [0-3]\d(?![\d.])|\d{4}\.[01]\d(?![\d.]))
    |(?P<year_last>(?<!/)\d\d?(?P<b>[-/])\d\d?(?P=b)\d{4}(?!\d))
    |(?P<two_years>(?:1[5-9]|20)\d\d(?:1[5-9]|20)\d\d(?!\d))
    |(?P<compact>[12]\d{3}[01]\d(?:[0-3]\d)?(?!\d))
    |(?P<decade>(?:[12]\d\d|[1-9])0\ ?-?(?:er(?:n|-?jahren?)?|iger|ger|'?s)\b
        |(?:(?<=annees\ )|(?<=jaren\ )|(?<=anni\ ))[12]\d\d0(?!\d))
    |(?P<masked>(?:1\d|20)(?:\d(?:[x?_*u]|-(?!\ ?\d))|xx|\?\?|__|\*\*|uu|--|\.\.(?![.\d]))(?![\da-z]))
    |(?P<number>\d+)(?P<ordinal>(?:st|nd|rd|th|ste[nrs]?|te[nrs]?|tn?|ere?|re|i?eme|de|e|o)\b|°|\ ?\.)?
    |(?P<word>[^\W\d_]+(?:'[^\W\d_]+)?)
    |(?P<gap>(?<!\d)\?+(?=\.)|--(?=\.)|__+|\.\.+)
    |(?P<sign>[-–/,;&+?~±])
    """,
    re.VERBOSE,
)
_ROMAN = re.compile(r"(x{0,2})(ix|iv|v?i{0,3})(?:e|eme|er)?")
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_PUNCTUATION = {
    "-": Token(TokenKind.DASH),
    "–": Token(TokenKind.DASH),
    "/": Token(TokenKind.SLASH),
    ",": Token(TokenKind.COMMA),
    ";": Token(TokenKind.AND),
    "&": Token(TokenKind.AND),
    "+": Token(TokenKind.AND),
    "?": Token(TokenKind.ABOUT),
    "~": Token(TokenKind.ABOUT),
    "±": Token(TokenKind.ABOUT),
}
_LATEST_YEAR = 2999


def simplify(text: str) -> str:
    """Lower case without diacritics, with one kind of blank, apostrophe and long dash."""
    if not text.isascii():
        letters = unicodedata.normalize("NFKD", "".join(_SIGNS.get(c, c) for c in text))
        text = "".join(c for c in letters if unicodedata.category(c) not in ("Mn", "Cf"))
    return " ".join(text.casefold().translate(str.maketrans("{}<>", "[][]")).split())


def tokenise(text: str) -> list[Token]:
    """The tokens of simplified text, without times of day."""
    matches = list(_TOKEN.finditer(_respelt(text)))
    spellings = [(match["word"] or "").replace("'", "") for match in matches]
    tokens: list[Token] = []
    position = 0
    while position < len(matches):
        if spellings[position]:
            token, length = _phrase(spellings[position : position + LONGEST_PHRASE], matches[position][0])
            tokens.append(token)
            position += length
        else:
            tokens.extend(_figures(matches[position]))
            position += 1
    return tokens


def _respelt(text: str) -> str:
    text = _LIFE.sub(r"\1 - \2", _TIME.sub(" ", text).replace("t/m", "-"))
    return _WEEK.sub(_days_of_week, _COUNTED_MONTH.sub(lambda month: f" {_COUNTED_MONTHS[month[1]]}", text))


def _days_of_week(match: re.Match[str]) -> str:
    try:
        monday, sunday = (date.fromisocalendar(int(match[3]), int(match[1] or match[2]), day) for day in (1, 7))
    except ValueError:
        return match[0]
    return f"{monday.isoformat()} - {sunday.isoformat()}"


def _phrase(words: list[str], first: str) -> tuple[Token, int]:
    for length in range(len(words), 0, -1):
        if token := WORDS.get(tuple(words[:length])):
            return token, length
    if (roman := _ROMAN.fullmatch(first)) and (roman[1] or roman[2]):
        return Token(TokenKind.ROMAN, 10 * len(roman[1]) + _ROMAN_UNITS.index(roman[2])), 1
    after_elision = first.rpartition("'")[2]
    return WORDS.get((after_elision,), Token(TokenKind.UNKNOWN)), 1


def _figures(match: re.Match[str]) -> Iterator[Token]:
    text = match[0]
    numbers = [int(digits) for digits in re.findall(r"\d+", text)]
    if match["sign"]:
        yield _PUNCTUATION[text]
    elif match["gap"]:
        yield Token(TokenKind.GAP)
    elif match["year_first"]:
        yield from _day_month_year(*numbers)
    elif match["two_years"]:
        yield from (_number(text[:4]), Token(TokenKind.DASH), _number(text[4:]))
    elif match["compact"]:
        yield from _day_month_year(int(text[:4]), int(text[4:6]), int(text[6:] or 0))
    elif match["year_last"]:
        yield from _either_order(*numbers)
    elif match["decade"]:
        whole_century = text.endswith("s") and numbers[0] % 100 == 0 and numbers[0] < 1900
        yield Token(TokenKind.YEARS, numbers[0], 100 if whole_century else 10)
    elif match["masked"]:
        length = 10 if numbers[0] > 99 else 100
        yield Token(TokenKind.YEARS, numbers[0] * length, length)
    else:
        yield _number(match["number"], ordinal=bool(match["ordinal"]))


def _number(digits: str, *, ordinal: bool = False) -> Token:
    value = int(digits)
    if len(digits) <= 2:
        return Token(TokenKind.NUMBER, value, ordinal)
    if len(digits) == 4 and value in (0, 9999):
        return Token(TokenKind.GAP)
    if len(digits) <= 4 and 0 < value <= _LATEST_YEAR:
        return Token(TokenKind.YEAR, value, len(digits))
    return Token(TokenKind.UNKNOWN)


def _day_month_year(year: int, month: int = 0, day: int = 0) -> Iterator[Token]:
    if day and month:
        yield Token(TokenKind.NUMBER, day, 1)
    if month:
        yield Token(TokenKind.MONTH, month)
    yield _number(f"{year:04}")


def _either_order(day: int, month: int, year: int) -> Iterator[Token]:
    """04/05/1921 is read day first, as in German, and marked as uncertain because Americans mean the other."""
    if day <= 12 < month:
        day, month = month, day
    elif day <= 12 and day != month:
        yield Token(TokenKind.ABOUT)
    yield from _day_month_year(year, month, day)
