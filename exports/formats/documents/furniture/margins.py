"""Running heads, page numbers and footnotes: what stands at the head or the foot of the pages."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby, pairwise
from typing import TypeAlias

from exports.formats.documents.lines import Furniture, Line
from exports.formats.documents.pieces import RAISED_DIGITS
from exports.formats.documents.word_processing.counting import roman

_Key: TypeAlias = tuple[str, float, int | None]
"""A line's text and size. Where a number is taken out of the text, also how far that is ahead of the page."""

_ROMAN = {roman(number): number for number in range(1, 60)}
_NUMBER = re.compile(r"(?<!\d)\d{1,4}(?!\d)|\b(?:[ivxl]{1,7}|[IVXL]{1,7})\b")
_WORD_FOR_PAGE = r"(?:Seite|Page|Pagina|Blatt|S\.|p\.)"
_PAGE_NUMBER = re.compile(
    rf"\W*(?:{_WORD_FOR_PAGE}\s*)?(?:\d+|[ivxl]+)(?:\s*(?:/|von|of|sur|van)\s*\d+)?\W*", re.IGNORECASE
)
_SET_OFF = re.compile(rf"(?:^|\t|[|/·•(]|(?:^| )[-–—]|{_WORD_FOR_PAGE}) ?#", re.IGNORECASE)
_TYPED_PAGE_NUMBER = re.compile(r"[-–—] ?(\d{1,4}) ?[-–—]|(?:Seite|Page) (\d{1,4})(?: (?:von|of) \d+)?")
_MARK = re.compile(f"[{RAISED_DIGITS}]+")
_LEADING_MARK = re.compile(r"(\d+)\s?[^\d\s.]")
_LOWERED = str.maketrans(RAISED_DIGITS, "0123456789")
_MOST_LINES, _LONGEST, _SAME_HEIGHT = 16, 300, 4


def around_pages(lines: Sequence[Line]) -> dict[int, Furniture]:
    """For lines that know where on their page they stand."""
    pages = [list(on_page) for _page, on_page in groupby(lines, lambda line: line.page)]
    uses = Counter((line.text, line.size) for line in lines)
    found: set[int] = set()
    for from_edge in (pages, [page[::-1] for page in pages]):
        found |= _repeated(from_edge, uses)
        found |= _in_their_place(from_edge, found)
    furniture = {number: _kind(lines[number]) for number in found}
    for page in pages:
        furniture |= dict.fromkeys(_footnotes([line for line in page if line.number not in found]), Furniture.FOOTNOTE)
    return furniture


def typed_page_numbers(lines: Sequence[Line]) -> dict[int, Furniture]:
    """For text that has lost its pages: `- 2 -`, `- 3 -` and so on, with the lines that always stand beside them."""
    typed = [
        (line.number, int(found[1] or found[2])) for line in lines if (found := _TYPED_PAGE_NUMBER.fullmatch(line.text))
    ]
    steps = [
        (one, other)
        for (one, page), (other, next_page) in pairwise(typed)
        if next_page == page + 1 and other - one > 12
    ]
    if len(steps) < max(2, 0.7 * len(typed) - 1):
        return {}
    numbers = {number for step in steps for number in step}
    furniture = dict.fromkeys(numbers, Furniture.PAGE_NUMBER)
    uses = Counter(line.text for line in lines)
    for step in (-1, 1):
        beside = numbers
        for _depth in range(_MOST_LINES):
            beside = {number + step for number in beside if 0 <= number + step < len(lines)} - furniture.keys()
            counts = Counter(lines[number].text for number in beside)
            always = {text for text, count in counts.items() if count >= max(3, 0.7 * len(numbers), 0.7 * uses[text])}
            beside = {number for number in beside if lines[number].text in always}
            furniture |= dict.fromkeys(beside, Furniture.RUNNING_HEAD)
    return furniture


def _kind(line: Line) -> Furniture:
    return Furniture.PAGE_NUMBER if _PAGE_NUMBER.fullmatch(line.text) else Furniture.RUNNING_HEAD


def _keys(line: Line) -> Iterator[_Key]:
    """`Kasten 3` may head page 4 and `Kasten 4` page 5, so only a number that is set off can be the page's."""
    if len(text := line.text) <= _LONGEST:
        yield text.replace("\t", " "), line.size, None
        for found in _NUMBER.finditer(text):
            number = int(found[0]) if found[0].isdecimal() else _ROMAN.get(found[0].lower())
            if number and _SET_OFF.search(pattern := f"{text[: found.start()]}#{text[found.end() :]}"):
                yield pattern.replace("\t", " "), line.size, number - line.page


def _repeated(pages: list[list[Line]], uses: Counter[tuple[str, float]]) -> set[int]:
    """Peels the pages from one edge, for as long as their outermost lines are the same at the same height."""
    found: set[int] = set()
    depths = dict.fromkeys(range(len(pages)), 0)
    alike: dict[_Key, list[Line]] = defaultdict(list)
    for _round in range(_MOST_LINES):
        outermost = [pages[page][depth] for page, depth in depths.items()]
        for line in outermost:
            for key in _keys(line):
                alike[key].append(line)
        for key in {key for line in outermost for key in _keys(line)}:
            for level in _by_height(alike[key]):
                if _is_running(key, level, len(pages), uses):
                    found.update(line.number for line in level)
        depths = {
            page: depth + 1
            for page, depth in depths.items()
            if pages[page][depth].number in found and depth + 1 < len(pages[page])
        }
    return found


def _by_height(lines: list[Line]) -> list[list[Line]]:
    levels: list[list[Line]] = []
    for line in sorted(lines, key=lambda line: line.top):
        if not levels or line.top - levels[-1][-1].top > _SAME_HEIGHT:
            levels.append([])
        levels[-1].append(line)
    return levels


def _is_running(key: _Key, level: list[Line], page_count: int, uses: Counter[tuple[str, float]]) -> bool:
    """A line that is common in the list, such as `1 Bl.`, also ends some pages by chance."""
    text, _size, lead = key
    pages = sorted(line.page for line in level)
    close = sum(later - page <= 2 for page, later in pairwise(pages))
    if lead is not None and _PAGE_NUMBER.fullmatch(text.replace("#", "1")):
        return close >= min(2, page_count - 2) and (close > 0 or (page_count == 2 and text != "#" and lead == 0))
    if close < min(2, max(page_count - 2, 1)):
        return False
    if lead is not None:
        # A numbered entry that fills a page looks the same, so the number has to be about the page's.
        return abs(lead) <= 12 and len(level) >= page_count / 4
    return len(level) >= min(0.6 * uses[level[0].text, level[0].size], max(0.8 * page_count, 5))


def _in_their_place(pages: list[list[Line]], found: set[int]) -> set[int]:
    """Heads that name a short chapter stand where other pages have running heads, and where no page has text."""
    heads = set()
    for level in _by_height([page[0] for page in pages if len(page) > 1]):
        known = [line for line in level if line.number in found]
        if len(known) >= max(3, 0.6 * len(level)) and (sizes := {line.size for line in known} - {0}):
            is_text = any(_kind(line) == Furniture.RUNNING_HEAD for line in known)
            heads |= {
                line.number
                for line in level
                if line.size in sizes and (is_text or _kind(line) == Furniture.PAGE_NUMBER)
            }
    return {
        page[0].number
        for page in pages
        if page[0].number in heads and abs(page[1].top - page[0].top) > 1.8 * page[0].size
    }


def _footnotes(page: list[Line]) -> list[int]:
    """From a line in smaller type that begins with a number which is raised in the text above, down to the foot."""
    marks: dict[str, float] = {}
    largest_below = list(accumulate((line.size for line in reversed(page)), max))[::-1]
    for index, line in enumerate(page):
        first = _LEADING_MARK.match(line.text.translate(_LOWERED))
        if first and line.size == largest_below[index] < marks.get(first[1], 0) and line.space_before:
            return [below.number for below in page[index:]]
        marks |= {mark.translate(_LOWERED): line.size for mark in _MARK.findall(line.text, 1)}
    return []
