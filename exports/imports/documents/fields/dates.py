"""Finds where dates stand in running text. What they mean is left to `core.dates`."""

import re
import unicodedata
from functools import lru_cache
from itertools import accumulate

from core.dates import ImpossibleDate, parse_date
from core.dates.vocabulary import FOREIGN, WORDS, TokenKind
from exports.formats.documents.pieces import RAISED_DIGITS
from exports.imports.documents.fields.republican import MONTHS, YEAR

MISTYPED_YEAR = re.compile(r"(?<![^\W_])(?=[lI\d]{1,3}\d|\d+O)(?!\d{4})[lI1][5-9][\dlO]{2}(?![^\W_])")
"""Typewriters had no key for the one, and some none for the nought."""


_UNDATED = "|".join(
    r"\.? ?".join(words) if len(words[0]) > 1 else r"(?:\. ?| )".join(words)
    for words, token in sorted(WORDS.items(), key=lambda item: -len(item[0]))
    if token.kind in (TokenKind.UNDATED, TokenKind.NO_YEAR)
    and words not in {("unbekannt",), ("unknown",), ("sd",), ("nd",), ("zd",), ("s", "a"), ("n", "y"), ("k", "a")}
)
_TOKEN = re.compile(
    rf"(?P<y>{MISTYPED_YEAR.pattern}|(?:1\d|20)\d(?:\d(?!\d)|[xX?](?!\w))|(?:1\d|20)(?:xx|XX|\?\?)|(?<=\[)(?:1\d|20)\]\d\d|(?:1\d|20)\[\d\d\])|(?P<n>\d\d?(?!\d))"
    rf"|(?P<u>(?i:{_UNDATED})\b\.?)|(?P<a>{YEAR}(?: ?\(\d{{4}}\))?)|(?P<m>jours? comp\w*\.?)|\d+|[^\W\d_]+|\s+|."
)
_MAY_HOLD_ONE = re.compile(rf"\d\d|{MISTYPED_YEAR.pattern}|{YEAR}|\b(?i:{_UNDATED})\b")
_LETTERS = {
    **dict.fromkeys((TokenKind.MONTH, TokenKind.PERIOD, TokenKind.FEAST), "m"),
    **dict.fromkeys((TokenKind.ABOUT, TokenKind.PART, TokenKind.INFERRED, TokenKind.BETWEEN), "q"),
    **dict.fromkeys((TokenKind.FROM, TokenKind.AFTER, TokenKind.BEFORE, TokenKind.UNTIL, TokenKind.FRACTION), "q"),
    TokenKind.DASH: "b",
    TokenKind.AND: "&",
    TokenKind.OR: "&",
    TokenKind.CENTURY: "c",
}
_SHAPES = {
    **{words[0]: _LETTERS[token.kind] for words, token in WORDS.items() if len(words) == 1 and token.kind in _LETTERS},
    **dict.fromkeys(MONTHS, "m"),
    **dict.fromkeys(("er", "e", "st", "nd", "rd", "th", "s", "ff"), "o"),
    **dict.fromkeys(("jahre", "jahren"), "j"),
    **dict.fromkeys(("from", "post", "h", "dr", "fine", "set", "ago", "gen", "mag", "mi", "o", "ed", "fall"), "w"),
    **dict.fromkeys("-–—‑−", "-"),
    **dict.fromkeys("+&", "&"),
    **{sign: sign for sign in ".,/"},
    **dict.fromkeys("[]?", ""),
}
"""A letter for each kind of word. Signs of doubt and inference may stand anywhere, and so have none."""
_ROMAN = re.compile(r"X?(?:IX|IV|V?I{0,3})")

_DAY, _MONTH, _YEAR = r"no?\.?", r"m\.?", r"(?:yo?(?: j)?|a)"
_ABOUT = r"(?:(?:n\. ?)?q\.? ?){0,3}"
_LINK = r"(?: ?[-/] ?| [b&]\.? | ?& ?)"
_WITHOUT_YEAR = rf"(?:n\. ?[nr]\.?|(?:{_DAY} ?)?{_MONTH}(?: {_DAY})?|n\.|no?(?=-no? m))"
_POINT = (
    rf"(?:y-n-n|y/n/n|y\.n\.n|[yu] n/n|n\. ?[nr]\. ?[yn]|n/n/[yn]|n-n-y|n[./]y|(?:{_DAY} ?)?{_MONTH},? ?{_YEAR}"
    rf"|{_MONTH} ?{_DAY}(?:-n)?,? ?y|y,? {_MONTH} n\.?(?! ?[wmn])|{_YEAR}|(?:n\.?-)?{_DAY} ?c\.?"
    rf"|(?:(?:n\. ?[nr]\.|{_DAY} ?{_MONTH}) ?)?u)"
)
_STEP = rf"{_ABOUT}(?:{_WITHOUT_YEAR}{_LINK}{_ABOUT}){{0,3}}{_POINT}"
_DATE = re.compile(
    rf"(?<![wny])(?:b )?{_STEP}(?:(?:{_LINK}|, ?| (?=u)){_STEP}|(?<=[yn])[-/]n(?![ .]?[wmn])){{0,60}}"
    r"(?: o\.?| ?-(?= ?(?:$|[,.)])))?(?![wny])"
)
_ANCHOR = re.compile(r"[yuac]|n\. ?[nr]\. ?n|n/n/n")
_NUMBERED = re.compile(
    r"(?:\b(?:nr|no|nos|n°|(?<!\d )b[dl]|fol|inv|op|kv|bwv|az|sign|tel|ms|hs|postfach|isbn)\.?"
    r"|(?<!\d )\b[Ss]\.|[#§]|\d ?[x×]|\d[:.]) ?$",
    re.IGNORECASE,
)
_MEASURED = re.compile(
    r" ?(?:[x×] ?\d|(?:[cm]m|Bl|Blatt|Seiten|Stück|Ex|Mark|R?M|DM|Fr|fl|kg)\b|S\.|[%€$]|[.,]\d{3}\b)"
)
_NAME = re.compile(r"(?:August|Sommer|Herbst|Winter), (?=\d{4})")
_KNOWN_WORDS = frozenset(word for words, token in WORDS.items() if token.kind not in FOREIGN for word in words)
_WORD, _ACCENTS = re.compile(r"[^\W\d_]+"), re.compile("[\u0300-\u036f]")
_OUTLIER = re.compile(r"\(\d{4}(?:[-–]\d{4})?\)")
"""Archivists put the years of enclosures beside those of a file: “(1890) 1920-1930”."""
_SHORT_END = re.compile(r" [-–] (\d\d)(?=\.?$)")
_REMARK = re.compile(r" \[[^\[\]]{1,60}\]")
_REST_OF_BRACKET = re.compile(r"[^\[\]]{1,60}\]")
_LONGEST_CELL = 200


@lru_cache(maxsize=50_000)
def dates_in(text: str) -> tuple[tuple[int, int], ...]:
    """Where each starts and ends. A list such as “1802, 1808 et 1821” is one."""
    if not _MAY_HOLD_ONE.search(text):
        return ()
    tokens = [(shape, match) for match in _TOKEN.finditer(text) if (shape := match.lastgroup or _shape(match[0]))]
    shapes = "".join(shape for shape, _match in tokens)
    if not _ANCHOR.search(shapes):
        return ()
    found: list[tuple[int, int]] = []
    for date in _DATE.finditer(shapes):
        start, end = tokens[date.start()][1].start(), tokens[date.end() - 1][1].end()
        if name := _NAME.match(text, start, end):
            start = name.end()
        if date[0] == "y" and (short := _SHORT_END.match(text, end)) and short[1] > text[end - 2 : end]:
            end = short.end()
        is_bare = date[0][0] == "y" or date[0].startswith("n.y")
        if _MEASURED.match(text, end) or (is_bare and _NUMBERED.search(text, max(start - 10, 0), start)):
            continue
        if found and found[-1][0] and _OUTLIER.fullmatch(text, found[-1][0] - 1, start - 1):
            start = found.pop()[0] - 1
        elif found and start - found[-1][1] == 2 and _OUTLIER.fullmatch(text, start - 1, end + 1):
            start, end = found.pop()[0], end + 1
        if not found or start >= found[-1][1]:
            start, end = _with_brackets(text, start, end)
            remark = _REMARK.match(text, end) or (text[start - 1 : start] == "[" and _REST_OF_BRACKET.match(text, end))
            found.append((start - (remark.re is _REST_OF_BRACKET), remark.end()) if remark else (start, end))
    return tuple(found)


@lru_cache(maxsize=50_000)
def is_date(text: str) -> bool:
    """Whether it is a date and nothing else."""
    if not (found := dates_in(text)):
        return False
    rest = text[: found[0][0]] + text[found[-1][1] :]
    if len(found) == 1 and not any(map(str.isalnum, rest)):
        return True
    if len(text) > _LONGEST_CELL or not _KNOWN_WORDS.issuperset(_WORD.findall(_bare(rest))):
        return False
    try:
        reading = parse_date(retyped(text))
    except ImpossibleDate:
        return False
    return bool(reading.span or reading.undated) and not reading.unused


def retyped(text: str) -> str:
    """`l935` as `1935`."""
    return MISTYPED_YEAR.sub(lambda year: year[0].translate(str.maketrans("lIO", "110")), text)


@lru_cache(maxsize=50_000)
def _shape(word: str) -> str:
    if word.isspace():
        return " "
    if not word.strip(RAISED_DIGITS):
        return "#"
    if _ROMAN.fullmatch(word):
        return "r"
    if len(word) == 1 and word.isupper():
        return "w"
    return _SHAPES.get(_bare(word), "w" if word.isalnum() else ")" if word in ");" else "#")


def _bare(text: str) -> str:
    return _ACCENTS.sub("", unicodedata.normalize("NFD", text.casefold()))


def _with_brackets(text: str, start: int, end: int) -> tuple[int, int]:
    """Takes in the signs of doubt, and those square brackets that belong to the date."""
    depths = [0, *accumulate({"[": 1, "]": -1}.get(sign, 0) for sign in text[start:end])]
    while text.startswith(("?", " ?", "(?)", " (?)", "[?]", " [?]"), end):
        mark = text.index("?", end)
        end = mark + 1 + (text[mark - 1] in "([")
    opens, closes = text[start - 1 : start] == "[", text.startswith("]", end)
    if opens and (min(depths) < 0 or closes):
        start -= 1
    if closes and (opens or depths[-1] > min(depths)):
        end += 1
    return start, end
