"""Joins forenames, life dates and identifiers that have columns of their own to the names that they belong to."""

import re
from collections.abc import Callable

from django.utils.translation import gettext as _

from authority.gnd.numbers import read_number
from authority.resolving.written import without_hedge
from authority.search.identifiers import recognise
from cataloguing.cells.columns import Column, column_named
from cataloguing.cells.text import entries_of
from core.dates.reading import span_of
from core.text.folding import clean_line, words
from exports.imports.tables.companions import partner_of
from exports.imports.tables.table import SourceColumn, Table
from exports.imports.tables.targets import ColumnUse

_FILES = {name.lower(): name for name in ("VIAF", "GeoNames", "Wikidata", "ORCID", "ISNI")}
_BETWEEN = re.compile(r"[;|\n]")
_BETWEEN_NUMBERS = re.compile(r"[;|,\n]|(?<=[^\s;|,]) +(?=https?://)")
_Join = Callable[[str, str], str | None]


class JoinedNames:
    """`cells` has each column of names with its additions, and each column of additions with what found no name."""

    def __init__(self, table: Table) -> None:
        self.table = table
        self.cells: dict[SourceColumn, list[str]] = {}
        for source in table.used_as(ColumnUse.FORENAME):
            self._join(source, _with_forename, _BETWEEN)
        for source in table.used_as(ColumnUse.LIFE):
            self._join(source, _with_life, _BETWEEN)
        for source in table.used_as(ColumnUse.BORN):
            self._join(source, lambda name, born: _with_life(name, _range(born, "")), _BETWEEN)
        for source in table.used_as(ColumnUse.DIED):
            self._join(source, _with_death, _BETWEEN)
        for source in table.used_as(ColumnUse.GND):
            file = next(filter(None, map(_FILES.get, words(source.header))), "GND")
            self._join(source, _with_identifier(file), _BETWEEN_NUMBERS)

    def _join(self, source: SourceColumn, join: _Join, separator: re.Pattern[str]) -> None:
        names = partner_of(source, self.table)
        if not (names and (column := column_named(names.target))):
            return
        cells = self.cells.setdefault(names, list(names.cells))
        left = self.cells[source] = [""] * len(cells)
        for index, cell in enumerate(source.cells):
            if not cell.strip("-–? "):
                continue
            given = [clean_line(value) if value.strip(" -–?") else "" for value in separator.split(cell)]
            pairs = self._paired(column, cells[index], given, source, index)
            joined = [join(name, value) if value else name for name, value in pairs]
            if pairs and None not in joined:
                cells[index] = "; ".join(filter(None, joined))
                continue
            left[index] = cell
            if pairs:
                message = _("“%(text)s” cannot be added to the name. It is kept as an internal note.")
            else:
                message = _(
                    "“%(text)s” does not pair off with the names, and is kept as an internal note. Give one value for "
                    "each name, with semicolons between, and leave a gap where there is none."
                )
            self.table.warn(message % {"text": clean_line(cell)[:200]}, self.table.numbers[index], source)

    def _paired(
        self, column: Column, cell: str, given: list[str], source: SourceColumn, index: int
    ) -> list[tuple[str, str]]:
        names = entries_of(column, cell) or [""] * len(given)
        while len(given) > len(names) and not given[-1]:
            given.pop()
        if source.target == ColumnUse.FORENAME and len(names) == 1:
            if not names[0]:
                self.table.warn(_("The forename has no surname."), self.table.numbers[index], source)
            names *= len(given)
        elif source.is_in_order and len(given) < len(names):
            message = _("There are fewer identifiers than names. They are given to the first ones.")
            self.table.warn(message, self.table.numbers[index], source)
            given += [""] * (len(names) - len(given))
        return list(zip(names, given, strict=True)) if len(names) == len(given) else []


def is_identifier(text: str) -> bool:
    """Whether it is the address of a record in an authority file."""
    return bool(recognise(text) or ("/" in text and read_number(text)))


def _with_forename(surname: str, forename: str) -> str:
    """A mark of doubt or a bracket on either part goes round the whole name, where it is understood."""
    parts = [without_hedge(part) for part in (surname, forename) if part]
    name, remarks = ", ".join(part for part, _remark in parts), {remark for _part, remark in parts}
    return f"{name} (?)" if "vermutlich" in remarks else f"[{name}]" if "ermittelt" in remarks else name


def _with_life(name: str, dates: str) -> str | None:
    dates = dates.strip("()")
    return f"{name} ({dates})" if name and re.search(r"\d{3}", dates) and span_of(dates) else None


def _with_death(name: str, died: str) -> str | None:
    if born := re.fullmatch(r"(.*) \(([^()]*\d[^()]*?)(?:-| –)\)", name):
        return _with_life(born[1], _range(born[2], died))
    return _with_life(name, _range("", died))


def _range(born: str, died: str) -> str:
    return f"{born} – {died}".strip() if "-" in born + died else f"{born}-{died}"


def _with_identifier(default_file: str) -> _Join:
    def join(name: str, value: str) -> str | None:
        file, number = recognise(value if "://" in value else f"https://{value}") or (default_file, value)
        if file == "GND" and re.fullmatch(r"Q\d+", number):
            file = "Wikidata"
        elif labelled := re.fullmatch(rf"(?i)({'|'.join(_FILES)})[: ]+(\S.*)", number):
            file, number = _FILES[labelled[1].lower()], labelled[2]
        if file == "GND":
            # A mistyped number passes, and is reported with its name.
            number = read_number(number) or re.sub(r"(?i)^(?:.*/gnd/|\(DE-588\)|GND:?)\s*", "", number).rstrip("/")
        is_usable = re.fullmatch(r"[\w -]{1,40}", number) and any(map(str.isdigit, number)) and (name or file == "GND")
        return f"{name} [{file} {number}]".lstrip() if is_usable else None

    return join
