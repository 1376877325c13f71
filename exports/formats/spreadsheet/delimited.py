"""CSV and its kin. Python's `csv` either refuses `"Faust", Entwurf` as people type it or drops the quotes."""

import re
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import islice

from django.utils.translation import gettext as _

from core.errors import Refused
from core.text.encodings import NoText, decode
from exports.formats.spreadsheet.sheet import Sheet, as_text, damaged

_SEPARATORS = ";\t,|"
_DECLARED = re.compile(r'"?sep=([^\w\r\n"])"?[;,\t]*(?:\r\n?|\n)', re.IGNORECASE)
_LINE = re.compile(r"([^\r\n]*)(?:\r\n?|\n|\Z)")
_NO_TABLE = re.compile(r"%PDF|\{\\rtf|\s*<(?:\?xml|!doctype|html|table)|(?:[^\0]{0,500}+\0){3}", re.IGNORECASE)


def read_delimited(content: bytes, is_header: Callable[[str], object]) -> Sheet:
    try:
        text = decode(content).text.lstrip("\ufeff").rstrip("\x1a\0")
    except NoText as error:
        raise damaged() from error
    if _NO_TABLE.match(text):
        raise damaged()
    if declared := _DECLARED.match(text):
        text, separator = text[declared.end() :], declared[1]
    else:
        separator = max(_SEPARATORS, key=lambda candidate: _fitness(text[:200_000], candidate, is_header))
    sheet = Sheet("", is_delimited=True)
    for number, cells in enumerate(_records(text, separator), 1):
        sheet.add(number, [cell and as_text(cell) for cell in cells])
    return sheet


def _fitness(text: str, separator: str, is_header: Callable[[str], object]) -> tuple[int, int, int]:
    """The most known column names in a row; then the fewest rows wider than that one; then rows of one width."""
    rows: list[list[str]] = []
    with suppress(Refused):
        for cells in islice(filter(any, _records(text, separator)), 60):
            rows.append(cells[:300])
    known = [sum(len(cell) < 80 and separator not in cell and bool(is_header(cell)) for cell in row) for row in rows]
    if any(known):
        at = known.index(max(known))
        is_split = len(rows[at]) > 1
        return known[at], is_split, -sum(len(row) > len(rows[at]) for row in rows[at:])
    widths = Counter(len(row) for row in rows if len(row) > 1)
    return 0, *max(((count, width) for width, count in widths.items()), default=(0, 0))


def _records(text: str, separator: str) -> Iterator[list[str]]:
    mark = re.escape(separator)
    field = re.compile(rf'(?: *+"((?:[^"]++|"")*+)" *+|([^{mark}\r\n]*+))({mark}|\r\n?|\n|\Z)')
    at = number = 0
    while at < len(text) and (line := _LINE.match(text, at)):
        number += 1
        if '"' not in line[1]:
            at = line.end()
            yield line[1].split(separator)
            continue
        cells = []
        while match := field.match(text, at):
            quoted, bare, end = match.groups()
            if quoted is None and bare.lstrip().startswith('"') and bare.count('"') % 2:
                message = _("Row %(row)s: a quotation mark opens a cell and is never closed. Close or remove it.")
                raise Refused(message % {"row": number})
            cells.append(bare if quoted is None else quoted.replace('""', '"').replace("\r\n", "\n"))
            at = match.end()
            if end != separator:
                break
        yield cells
