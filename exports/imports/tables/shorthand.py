"""Reads the marks that people and programs put into a cell for “as above” and for “nothing”."""

import re
from collections import defaultdict
from collections.abc import Collection

from django.utils.translation import gettext as _

from exports.formats.common.dittos import DITTO_SIGN, DITTO_WORD, is_ditto
from exports.imports.tables.table import SourceColumn, Table

_DITTO_AMONG_WORDS = re.compile(
    rf"(?:^|[;|] ?| und | u\. )(?:{DITTO_WORD})(?:[ ,;]|$)|^{DITTO_SIGN} [^\"“”«»]*$|^[^\"„“«»]* {DITTO_SIGN}$",
    re.IGNORECASE,
)
_WEEKDAY = re.compile(r"(?:mo|di|mi|fr|sa|so)\.?", re.IGNORECASE)
_BLANK = re.compile(
    r"[-–—−_/.…\s]+|[(\[]\s*(?:\.{2,}|…|[-–—]+)\s*[)\]]|[(<]?(?:NULL|null)[)>]?|\\N|0000-00-00|00\.00\.0000"
)
_NO_ANSWER = re.compile(
    r"[(\[]?(?:(?-i:k)\. ?a\.?|(?-i:kA|NaN)|(?:keine|ohne) angaben?|n/a|(?-i:n\. ?a\.)|#n/a|#nv|entfällt"
    r"|not applicable)[)\]]?|\((?:leer|blank|empty)\)",
    re.IGNORECASE,
)
_LONGEST_MARK = 24


def is_filler(cell: str) -> bool:
    return len(cell) <= _LONGEST_MARK and bool(_BLANK.fullmatch(cell) or _NO_ANSWER.fullmatch(cell))


def repeat_dittos(table: Table) -> None:
    """A ditto mark takes the value above it. The rows of Konvolut's own export mean what they say."""
    exported = table.exported_rows()
    for source in table.sources:
        short = {cell for cell in source.cells if len(cell) <= _LONGEST_MARK}
        marks = set(filter(is_ditto, short))
        if any(map(_WEEKDAY.fullmatch, short)):
            marks -= {"Do.", "do.", "do"}
        if marks:
            _repeat(table, source, marks, exported)


def _repeat(table: Table, source: SourceColumn, marks: set[str], exported: Collection[int]) -> None:
    value, origin, has_gap = "", 0, False
    for index, (number, cell) in enumerate(zip(table.numbers, source.cells, strict=True)):
        if index in table.banners:
            continue
        if not cell:
            has_gap = True
        elif cell not in marks or index in exported:
            value, origin, has_gap = cell, number, False
        else:
            source.cells[index] = value
            facts = {"mark": cell, "text": value[:80], "row": origin}
            if not value:
                message = _("“%(mark)s” means “as above”, but nothing stands above it. The cell is read as empty.")
                table.warn(message % facts, number, source)
            elif has_gap:
                message = _("“%(mark)s” stands below an empty cell. It is read as “%(text)s” from row %(row)s.")
                table.warn(message % facts, number, source)
            else:
                table.inform(_("“%(mark)s” is read as “%(text)s” from row %(row)s.") % facts, number, source)


def warn_of_partial_dittos(table: Table, sources: list[SourceColumn]) -> None:
    """In `ders. und Birk, Eva` it is not certain how much of the cell above is meant."""
    exported = table.exported_rows()
    for source in sources:
        doubtful = {cell for cell in set(source.cells) if _DITTO_AMONG_WORDS.search(cell)}
        for index, cell in enumerate(source.cells if doubtful else ()):
            if cell in doubtful and index not in exported:
                message = _("“%(text)s” seems to refer to the row above, but is kept as it stands. Write it out.")
                table.warn(message % {"text": cell[:80]}, table.numbers[index], source)


def empty_fillers(table: Table, undecided: Collection[SourceColumn] = ()) -> None:
    """In the `undecided` columns “no answer” is not the same as “no”, so only dashes and the like are emptied."""
    exported = table.exported_rows()
    for source in table.sources:
        fillers = set(filter(is_filler, set(source.cells)))
        if source in undecided:
            fillers = set(filter(_BLANK.fullmatch, fillers))
        emptied: dict[str, list[int]] = defaultdict(list)
        for index, cell in enumerate(source.cells if fillers else ()):
            if cell in fillers and index not in exported:
                source.cells[index] = ""
                emptied[cell].append(index)
        for filler, indexes in emptied.items():
            table.inform_rows(_("“%(text)s” is read as empty.") % {"text": filler}, indexes, source)
