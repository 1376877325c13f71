"""Contents and indexes: the lines that only point to other lines."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from core.text.folding import fold
from exports.formats.documents.lines import Furniture, Line

_CONTENTS_TITLE = re.compile(
    r"inhalt|inhalts(?:verzeichnis|ubersicht)|gliederung|(?:tableof)?contents|sommaire|tabledesmatieres|inhoud(?:sopgave)?"
)
_OF = "(?:personen|namens?|orts|sach|korrespondenten|schlagwort|stichwort|themen|firmen|und)"
_INDEX_TITLE = re.compile(
    rf"(?:alphabetische[rs])?(?:{_OF}*(?:register|index|indices|indizes)|{_OF}+verzeichnis)(?:(?:de[rs]?|of|van)\w{{3,30}})?"
    r"|(?:name|subject|general)index"
)
_PAGE_AT_END = re.compile(
    r"(?:(?:[.…_·] ?[.…_·] ?|…)\s?|\t)(?:S\. ?|Seite |p\. ?)?"
    r"(?P<page>\d{1,3}|[IVXivx]{1,5})(?: ?[-–] ?\d{1,3}| ?ff?\.?)?$"
)
_BARE_AT_END = re.compile(r" (?P<page>\d{1,3})$")
_REFERENCE = re.compile(r"(?:(?<!\d)\d{1,3}[a-z*]?\.?|\d{4}\.\d+|\]|\bff?\.)[,;]?$|\b(?:siehe|s\.|see|voir|zie) |→")
_LONGEST_TITLE, _LONGEST_GAP = 70, 3


def lookups(lines: Sequence[Line]) -> dict[int, Furniture]:
    """`lines` are those that are no furniture yet."""
    found = {line.number: Furniture.INDEX for line in _indexes(lines)}
    found |= {line.number: Furniture.CONTENTS for line in _contents(lines)}
    return found


def titles_of_lookups(lines: Sequence[Line]) -> dict[int, Furniture]:
    """Above contents or an index that the word processor has made."""
    titles = {Furniture.CONTENTS: _CONTENTS_TITLE, Furniture.INDEX: _INDEX_TITLE}
    return {
        line.number: kind
        for line, following in pairwise(lines)
        if (kind := following.furniture) in titles and kind and _is_titled(line, titles[kind])
    }


def _letters(text: str) -> str:
    """Without a number in front."""
    return "".join(filter(str.isalpha, fold(re.sub(r"^\(?\w{1,4}[.)]\s", "", text[:100]))))


def _is_titled(line: Line, title: re.Pattern[str]) -> bool:
    return (
        len(line.text) < _LONGEST_TITLE and not line.text[-1].isdigit() and bool(title.fullmatch(_letters(line.text)))
    )


def _contents(lines: Sequence[Line]) -> Iterator[Line]:
    """Lines that end with rising page numbers, and whose words come again without one."""
    openings: set[str] | None = None
    for start, pointing in _runs_with_pages(lines):
        run, has_title = lines[start : pointing[-1][0] + 1], _is_titled(lines[start], _CONTENTS_TITLE)
        # A column of box numbers at the right edge looks much the same.
        if not has_title and (len(pointing) < max(4, 0.8 * len(run)) or len(run) > len(lines) / 4):
            continue
        if openings is None:
            openings = {_opening(line) for line in lines if not _page_at_end(line, has_title=True)} - {""}
        named = [_opening(lines[index]) for index, _page in pointing]
        returning = sum(name in openings for name in named)
        pages = [page for _index, page in pointing if page]
        rising = sum(page <= following for page, following in pairwise(pages))
        is_sure = len(set(named)) >= (2 if has_title else 4) and returning >= (0.4 if has_title else 0.7) * len(named)
        if is_sure and rising >= 0.8 * (len(pages) - 1):
            yield from run


def _opening(line: Line) -> str:
    return _letters(_PAGE_AT_END.sub("", line.text[:200]))[:24]


def _page_at_end(line: Line, has_title: bool) -> re.Match[str] | None:
    start = max(len(line.text) - 24, 0)
    return _PAGE_AT_END.search(line.text, start) or (_BARE_AT_END.search(line.text, start) if has_title else None)


def _runs_with_pages(lines: Sequence[Line]) -> Iterator[tuple[int, list[tuple[int, int]]]]:
    """Where each starts, and its lines that end with a page. A few lines between them may be wrapped ones."""
    start, has_title = -1, False
    pointing: list[tuple[int, int]] = []
    for index, line in enumerate(lines):
        is_title = _is_titled(line, _CONTENTS_TITLE)
        last = pointing[-1][0] if pointing else start
        found = _page_at_end(line, has_title)
        has_ended = index - last > _LONGEST_GAP or (line.page > lines[last].page and not found and bool(pointing))
        if start >= 0 and (is_title or has_ended):
            if pointing:
                yield start, pointing
            start, has_title, pointing, found = -1, False, [], _page_at_end(line, has_title=False)
        if start < 0 and (is_title or found):
            start, has_title = index, is_title
        if found:
            pointing.append((index, int(found["page"]) if found["page"].isdecimal() else 0))
    if pointing:
        yield start, pointing


def _indexes(lines: Sequence[Line]) -> Iterator[Line]:
    """Under its title and after the list: names in the order of the alphabet, with references behind them."""
    titles = [index for index in range(len(lines) // 4, len(lines)) if _is_titled(lines[index], _INDEX_TITLE)]
    for start, end in pairwise([*titles, len(lines)]):
        title, referring = lines[start], [start]
        for index in range(start + 1, end):
            if index - referring[-1] > _LONGEST_GAP + 2 or _is_next_chapter(lines[index], title):
                break
            if _REFERENCE.search(lines[index].text[-60:]):
                referring.append(index)
        body = lines[start + 1 : referring[-1] + 1]
        names = [
            fold(line.text[:12]) for line in body if line.text[0].isalpha() and not re.match(r"\w{1,3}\W+\d", line.text)
        ]
        in_order = sum(name[:2] <= following[:2] for name, following in pairwise(names))
        is_alphabetical = len({name[:1] for name in names}) > 1 and in_order >= 0.75 * (len(names) - 1)
        if is_alphabetical and len(referring) - 1 >= 0.6 * len(body) and len(names) >= 0.6 * len(body):
            yield from (title, *body)


def _is_next_chapter(line: Line, title: Line) -> bool:
    stands_out = line.outline_level or (line.pieces[0].is_bold and title.pieces[0].is_bold and line.size >= title.size)
    return bool(stands_out) and len(line.text) > 3
