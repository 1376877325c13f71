"""What may be the number or shelfmark at the start of a line. Whether it is one, the whole list shows."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from itertools import pairwise

from exports.formats.documents.lines import Line
from exports.imports.documents.fields.amounts import CONTAINER, is_extent
from exports.imports.documents.fields.dates import dates_in
from exports.imports.documents.fields.labels import field_named
from exports.imports.documents.outline import Field, Span
from exports.imports.documents.structure.looks import NEAR, SPACE

FIGURES, ROMAN, CAPITAL, SMALL, LETTER_AND_FIGURES, BRACKETED = "9", "I", "A", "a", "A9", "[]"
"""The kinds of number, besides those that are named by their first word."""

_WORD = r"[^\W\d_]{1,20}"
_FIGURES = r"\d{1,10}(?:[a-z]{1,2}\b| (?:bis|ter)\b(?! \d))?\*?"
_ABBREVIATION = r"(?:[A-Z]{1,4}|[A-Z][a-z]{0,3}\.|Kasten|Mappe)"
_FURTHER = rf"(?:[.,:_]| ?/ ?|\.(?:[IVX]+|[A-Z])\.|,? {_ABBREVIATION} ?(?!\d{{4}})){_FIGURES}"
_SINGLE = rf"(?:{_WORD}[.;,:]{{0,2}} ?[/-]? ?){{0,4}}?{_FIGURES}(?:{_FURTHER}){{0,8}}"
_END = r"(?P<closing>\.?\)|[.:]| :)?(?=\s|$)"
_IN_TEXT = re.compile(rf"(?:{_WORD}\b[.;,:]{{0,2}} ?[/-]? ?|[A-Z]{{1,4}}(?=\d)){{0,4}}\d")
_UP_TO = re.compile(rf"(?P<first>{_SINGLE})(?:(?: ?[-–—] ?| bis ){_FIGURES})?{_END}")
_WITHOUT_RANGE = re.compile(rf"{_SINGLE}{_END}")
_COUNTER = re.compile(
    r"\(?(?:[IVX]{1,6}|[A-Za-z]|\d{1,3}(?=\)))(?:(?:\.?\)|\.)(?=\s|$)|(?=\t))|[IVX]{1,6} ?[-–](?= ?[A-Z][a-z])"
)
_BARE_COUNTERS = {
    ROMAN: re.compile(r"[IVX]{1,6}(?= [A-ZÄÖÜ][^\W\d_]{2})"),
    CAPITAL: re.compile(r"[A-Z](?= [A-ZÄÖÜ][^\W\d_]{2})"),
}
_IN_BRACKETS = re.compile(r"\[[^\[\]\t]{1,14}\](?=\s|$)")
_CELL = re.compile(r".*(?:\d(?: ?[a-zA-Z]|[a-z]{2}| bis| ter)?|[ ./][IVX]+)\*?[.:)\]]?")
_OPENING = re.compile(r"[-–—•~*·]\s+|(?P<tag>#?[^\W\d_][\w. -]{1,20}?) ?(?P<sign>[=:])\s*")
_RANGE = re.compile(r"(\d+)\D{0,5}?(?: ?[-–—] ?| bis )(\d+)[^\d]{0,6}$")
_TOKEN = re.compile(r"\d+|[^\W\d_]+")
_ROMAN = re.compile(r"X{0,3}(?:IX|IV|V?I{0,3})")
_LONGEST = 60
_MOST_WORDS = 5
_LONGEST_YEAR = 7
_WIDEST_RANGE = 500
_YEARS = range(1400, 2100)


@dataclass(frozen=True, slots=True)
class Number:
    span: Span
    kind: str
    path: tuple[int, ...]
    """`2.1.4` and `B 1/4` are both (2, 1, 4)."""
    addition: str = ""
    until: int = 0
    """The end of a range."""
    closing: str = ""
    is_dotted: bool = False
    is_set_off: bool = False
    """By a tab, by bold type, or by standing alone."""
    is_alone: bool = False
    is_suspect: bool = False
    """It may as well be a date or a count."""
    is_at_right: bool = False
    rest: Span | None = None
    """The second line of one that is too long for its column."""

    @property
    def is_worded(self) -> bool:
        return self.kind not in (FIGURES, ROMAN, CAPITAL, SMALL, LETTER_AND_FIGURES, BRACKETED)

    @property
    def is_year(self) -> bool:
        return len(self.path) == 1 and self.path[0] in _YEARS

    @property
    def is_first(self) -> bool:
        return self.path[-1] == 1 and not self.addition

    @property
    def value(self) -> tuple[tuple[int, ...], str, int]:
        return self.path, self.addition, self.until

    def follows(self, before: "Number") -> bool:
        """Whether it comes directly after that one, as its sibling, its first child or the sibling of an ancestor."""
        mine, theirs = self.path, before.path
        if mine == theirs:
            return self.addition > before.addition or bool(before.until and before.until != self.until)
        if before.until and mine == (*theirs[:-1], before.until + 1):
            return True
        if len(theirs) == 2 and theirs[1] == theirs[0] + 1 and mine[0] == theirs[1] + 1:
            return True
        for place, (own, other) in enumerate(zip(mine, theirs, strict=False)):
            if own != other:
                rest = mine[place + 1 :]
                return own == other + 1 and (all(part <= 1 for part in rest) or rest == (own + 1,))
        return len(mine) > len(theirs) and mine[-1] <= 1

    def restarts_after(self, before: "Number") -> bool:
        return self.is_first and self.path <= before.path and not self.lies_in(before)

    def lies_in(self, group: "Number") -> bool:
        """As `52` does in `50 – 58`, and `12.3` in `12`."""
        if group.until:
            is_within = group.path[-1] <= self.path[-1] and (self.until or self.path[-1]) <= group.until
            is_akin = self.kind in (group.kind, FIGURES)
            return is_akin and is_within and self.path[:-1] in ((), group.path[:-1]) and self.value != group.value
        is_akin = self.kind == group.kind or (self.kind == LETTER_AND_FIGURES and group.kind in (CAPITAL, ROMAN))
        is_akin = is_akin and group.addition in ("", self.addition)
        return is_akin and len(self.path) > len(group.path) and self.path[: len(group.path)] == group.path


def numbers_of(lines: list[Line]) -> dict[int, Number]:
    found, last_letter = {}, 0
    for line in lines:
        if not (number := number_in(line)):
            continue
        letters = line.text[number.span.start : number.span.end].strip("().")
        if number.kind == ROMAN and len(letters) == 1 and _place_of(letters) == last_letter + 1:
            number = replace(number, kind=CAPITAL, path=(last_letter + 1,))
        if number.kind in (CAPITAL, ROMAN):
            last_letter = number.path[0] if number.kind == CAPITAL else 0
        found[line.number] = number
    _add_bare_counters(lines, found)
    _join_wrapped(lines, found)
    at_right = _shelfmarks_at_right(lines)
    in_margin = sum(number.is_set_off and not number.is_suspect for number in found.values())
    return dict(sorted((found | at_right).items() if len(at_right) > 2 * in_margin else found.items()))


def _add_bare_counters(lines: list[Line], found: dict[int, Number]) -> None:
    """“IV Sammlungen” and “B Briefe” lack the full stop. They are numbered if their neighbours count with them."""
    for kind in (ROMAN, CAPITAL):
        numbers = {line: number for line, number in found.items() if number.kind == kind}
        for line in lines:
            counter = None if line.number in found else _BARE_COUNTERS[kind].match(line.text)
            if counter and len(line.text) <= _LONGEST:
                value = _value_of(counter[0]) if kind == ROMAN else _place_of(counter[0])
                numbers[line.number] = Number(Span(line.number, *counter.span()), kind, (value or 0,), closing=".")
        for before, number in pairwise(numbers[line] for line in sorted(numbers)):
            if number.follows(before):
                found |= {before.span.line: before, number.span.line: number}


def _join_wrapped(lines: list[Line], found: dict[int, Number]) -> None:
    """`B` above `33/34` is one shelfmark, if most others are of that kind."""
    kinds = Counter(number.kind for number in found.values() if number.is_set_off and not number.is_suspect)
    usual = max(kinds, key=kinds.__getitem__, default="")
    for line, below in pairwise(lines):
        rest, first = found.get(below.number), line.pieces[0].text
        if not rest or rest.kind != FIGURES or (rest.is_suspect and not rest.is_set_off) or len(line.pieces) < 2:
            continue
        is_unfinished = first.endswith(("/", ",")) or not any(map(str.isdigit, first))
        if (
            is_unfinished
            and len(first) < _LONGEST
            and below.space_before < SPACE
            and abs(below.left - line.left) < NEAR
        ):
            kind, path, addition, until = _read(f"{first} {below.text[: rest.span.end]}")
            if kind == usual != FIGURES:
                span = Span(line.number, 0, len(first))
                found[line.number] = Number(span, kind, path, addition, until, is_set_off=True, rest=rest.span)
                del found[below.number]


def _shelfmarks_at_right(lines: list[Line]) -> dict[int, Number]:
    """Of the last columns, if these all differ, as dates, counts and boxes do not."""
    found, texts = {}, set()
    for line in lines:
        last = line.pieces[-1].text
        if len(line.pieces) > 1 and _CELL.fullmatch(last[: _LONGEST + 1]) and not dates_in(last):
            number = number_in(line, len(line.text) - len(last))
            if number and number.is_alone and not number.is_suspect and not CONTAINER.fullmatch(last):
                found[line.number] = replace(number, is_alone=False, is_at_right=True)
                texts.add(last)
    return found if len(texts) >= max(3, 0.8 * len(found)) else {}


def number_in(line: Line, start: int = 0) -> Number | None:
    text, tag = line.text, ""
    if opening := _OPENING.match(text, start):
        if not opening["tag"]:
            start = opening.end()
        elif opening["sign"] == "=" or field_named(opening["tag"]) == Field.SHELFMARK:
            start, tag = opening.end(), opening["tag"].lower()
    cell = text[start : start + _LONGEST + 1].partition("\t")[0]
    if not (end := _end_of_number(line, start, cell)):
        return None
    typed = text[start:end]
    kind, path, addition, until = _read(typed)
    is_alone = end == len(text)
    is_set_off = is_alone or text[end] == "\t" or any(abs(last - end) <= 1 for _first, last in line.bold[:1])
    is_suspect = not line.numbering and _is_date_or_count(cell, typed)
    begins_row = len(line.pieces) > 2 and typed.isdigit() and not is_suspect
    return Number(
        Span(line.number, start, end),
        tag or kind,
        path,
        addition,
        until,
        "(" * typed.startswith("(") + typed[-1] * (typed[-1] in ".):"),
        "/" not in typed and "." in typed[:-1],
        is_set_off or begins_row or bool(line.numbering),
        is_alone,
        is_suspect,
    )


def _end_of_number(line: Line, start: int, cell: str) -> int:
    text, stop = line.text, start + len(cell)
    if found := _COUNTER.match(text, start) or _IN_BRACKETS.match(text, start):
        is_prefix = stop < len(text) and len(cell) < 12 and _CELL.fullmatch(cell)
        return stop if is_prefix else found.end()
    in_text = _leading(text, start, stop)
    words = [token for token in _TOKEN.findall(cell) if len(token) > 2 and not token.isdigit()]
    if len(cell) > _LONGEST or len(words) > _MOST_WORDS or not _CELL.fullmatch(cell):
        return in_text
    has_title = in_text and re.search(r"[^\W\d_]{4,}\b(?!\.)", text[in_text:stop])
    is_title = in_text and cell[0].isdigit() and text[in_text:stop].strip()[1:]
    return in_text if has_title or is_title else stop


def _leading(text: str, start: int, stop: int) -> int:
    if not _IN_TEXT.match(text, start, stop) or not (found := _UP_TO.match(text, start, stop + 1)):
        return 0
    ends = _RANGE.search(found[0])
    if ends and int(ends[2]) - int(ends[1]) > _WIDEST_RANGE and (single := _WITHOUT_RANGE.match(text, start, stop)):
        return single.end()
    return found.end()


def _read(typed: str) -> tuple[str, tuple[int, ...], str, int]:
    until = 0
    if (ends := _RANGE.search(typed)) and 0 < int(ends[2]) - int(ends[1]) <= _WIDEST_RANGE:
        typed, until = typed[: ends.end(1)], int(ends[2])
    tokens = _TOKEN.findall(typed) or ["0"]
    has_addition = len(tokens) > 1 and tokens[-1].islower() and tokens[-2].isdigit()
    addition = tokens.pop() if has_addition else ""
    path = tuple(value for token in tokens if (value := _value_of(token)) is not None) or (0,)
    words = [token for token in tokens if _value_of(token) is None]
    if typed.startswith("["):
        return BRACKETED, path, addition or "".join(words), until
    if words:
        return "".join(words)[:4].lower().ljust(2), path, addition, until
    if tokens[0].isdigit():
        return FIGURES, path, addition, until
    if len(tokens) > 1:
        return LETTER_AND_FIGURES, path, addition, until
    return SMALL if tokens[0].islower() else ROMAN if _ROMAN.fullmatch(tokens[0]) else CAPITAL, path, addition, until


def _value_of(token: str) -> int | None:
    if token.isdecimal():
        return int(token)
    if _ROMAN.fullmatch(token):
        values = [{"I": 1, "V": 5, "X": 10}[letter] for letter in token]
        return sum(-value if value < following else value for value, following in pairwise([*values, 0]))
    return _place_of(token) if len(token) == 1 else None


def _place_of(letter: str) -> int:
    return ord(letter.upper()[0]) - ord("A") + 1


def _is_date_or_count(cell: str, typed: str) -> bool:
    if cell == typed and len(typed) < 4:
        return False
    if re.fullmatch(r"\d{4}[./]\d{1,3}[a-z]?", typed):
        return False
    dates = dates_in(cell[: len(typed) + 24])
    is_in_date = any(start < len(typed) <= end + 1 and (start or end >= len(typed) - 1) for start, end in dates)
    has_date = any(start and end <= len(typed) and end - start > _LONGEST_YEAR for start, end in dates)
    return is_in_date or has_date or (typed.isdigit() and is_extent(cell))
