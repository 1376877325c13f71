"""XLSX. Read here because calamine gives no number formats, errors or hidden rows.

It also lays out the whole rectangle up to the last cell and copies a shared text for each use, before either can be
counted.
"""

import datetime
import posixpath
import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from django.utils.translation import gettext as _
from lxml import etree

from exports.formats.spreadsheet.days import Date
from exports.formats.spreadsheet.grid import COMMENT, ERROR, NO_RESULT, STRUCK, TIME_OF_DAY, Grid, Merge
from exports.formats.spreadsheet.number_formats import BUILT_IN, PLAIN, Calendar, NumberFormat, number_format, shown
from exports.formats.spreadsheet.package import Package
from exports.formats.spreadsheet.sheet import Day, Sheet, as_text, damaged

_IN_A_SHEET = [f"{{*}}{name}" for name in ("row", "col", "mergeCell", "hyperlink")]
_ADDRESS = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,8})", re.IGNORECASE)
_ESCAPED = re.compile(r"_x(00[0-9A-Fa-f]{2})_")
_TRUE = ("1", "true")
_DIGITS = "0123456789"


class _Relation(NamedTuple):
    kind: str
    target: str


def read_xlsx(package: Package) -> list[Sheet]:
    workbook = _Workbook(package)
    return [_SheetReader(workbook, sheet, part).read() for part, sheet in workbook.sheets.items()]


class _Workbook:
    """What all sheets share."""

    def __init__(self, package: Package) -> None:
        self.package = package
        part = _part_of("officeDocument", _relations(package, "")) or "xl/workbook.xml"
        relations = _relations(package, part)
        self.sheets: dict[str, Sheet] = {}
        """By their parts."""
        is_1904 = is_from_calc = False
        for element in package.elements(part, "sheet", "fileVersion", "workbookPr"):
            is_1904 |= element.get("date1904") in _TRUE
            is_from_calc |= element.get("appName") == "Calc"
            if (relation := relations.get(_relation_id(element))) and relation.kind == "worksheet":
                is_hidden = element.get("state", "visible") != "visible"
                self.sheets[relation.target] = Sheet(element.get("name", ""), is_hidden=is_hidden)
        if not self.sheets:
            raise damaged()
        self.calendar = Calendar(is_1904, is_from_calc)
        self.struck_styles: set[str] = set()
        self.struck_texts: set[int] = set()
        self.formats = dict(self._formats(_part_of("styles", relations) or "xl/styles.xml"))
        self.texts = list(self._texts(_part_of("sharedStrings", relations) or "xl/sharedStrings.xml"))

    def _formats(self, part: str) -> Iterator[tuple[str, NumberFormat]]:
        """By the number of their style."""
        codes, number, fonts = dict(BUILT_IN), 0, dict[str, bool]()
        for element in self.package.elements(part, "numFmt", "font", "xf", "dxf"):
            group = _name(element.getparent())
            if group == "numFmts":
                codes[element.get("numFmtId", "")] = element.get("formatCode", "")
            elif group == "fonts":
                fonts[str(len(fonts))] = _is_struck(element)
            elif group == "cellXfs":
                if fonts.get(element.get("fontId", "")):
                    self.struck_styles.add(str(number))
                yield str(number), number_format(codes.get(element.get("numFmtId", ""), ""))
                number += 1

    def _texts(self, part: str) -> Iterator[str]:
        """They must fit into the allowance by themselves. After that, only their uses count."""
        allowance = self.package.allowance
        for number, element in enumerate(self.package.elements(part, "si")):
            if _is_struck(element):
                self.struck_texts.add(number)
            allowance.spend("", 0, text=len(text := _text(element)))
            yield text
        allowance.text = 0


class _SheetReader:
    def __init__(self, workbook: _Workbook, sheet: Sheet, part: str) -> None:
        self.workbook, self.package, self.part = workbook, workbook.package, part
        self.grid = Grid(sheet, self.package.allowance)

    def read(self) -> Sheet:
        package, grid = self.package, self.grid
        package.sheet, package.row = grid.sheet.name, 0
        relations = _relations(package, self.part)
        for event, element in package.events(self.part, _IN_A_SHEET):
            match event, _name(element):
                case "start", "row":
                    package.row = max(int(element.get("r", package.row + 1)), 1)
                case "end", "row":
                    self._read_row(element, package.row)
                case "end", "col" if element.get("hidden") in _TRUE:
                    grid.hide_columns(int(element.get("min", 1)) - 1, int(element.get("max", 0)) - 1)
                case "end", "mergeCell" if len(corners := _corners(element)) == 2:
                    grid.merge(Merge(*corners[0], *corners[1]))
                case "end", "hyperlink" if (link := relations.get(_relation_id(element))) and _corners(element):
                    grid.link(*_corners(element)[0], link.target)
        for comment in package.elements(_part_of("comments", relations), "comment"):
            if (corners := _corners(comment)) and len(comment):
                grid.remark(COMMENT, *corners[0], _text(comment[0]))
        return grid.finished()

    def _read_row(self, row: etree._Element, number: int) -> None:
        cells: list[str] = []
        column = -1
        for cell in row.iterchildren("{*}c"):
            address = cell.get("r")
            column = _column(address.rstrip(_DIGITS)) if address else column + 1
            if len(cell) and (text := self._value(cell, number, column)):
                self.grid.put(cells, number, column, text)
                if cell.get("s") in self.workbook.struck_styles:
                    self.grid.remark(STRUCK, number, column, text)
        self.grid.add(number, cells, is_hidden=row.get("hidden") in _TRUE)

    def _value(self, cell: etree._Element, row: int, column: int) -> str:
        kind, value, formula = cell.get("t"), "", None
        for part in cell:
            if (name := _name(part)) == "v":
                value = part.text or ""
            elif name == "is":
                return _text(part)
            elif name == "f":
                formula = f"={part.text or ''}"
        if kind == "e" or (formula and not value and kind != "str"):
            # Excel takes a typed text that starts with a dash for a formula, which then fails.
            text = formula if formula and formula != "=" else value
            self.grid.remark(ERROR if kind == "e" else NO_RESULT, row, column, text)
            return text
        if not value:
            return ""
        if kind == "s":
            if int(value) in self.workbook.struck_texts:
                self.grid.remark(STRUCK, row, column, self.workbook.texts[int(value)])
            return self.workbook.texts[int(value)]
        if kind == "b":
            return _("no") if value in ("0", "false") else _("yes")
        if kind in ("str", "inlineStr"):
            return _unescaped(value)
        return self._number(value, self.workbook.formats.get(cell.get("s", "0"), PLAIN), kind == "d", row, column)

    def _number(self, value: str, style: NumberFormat, is_iso_date: bool, row: int, column: int) -> str:
        try:
            if is_iso_date:
                moment = datetime.datetime.fromisoformat(value)
                text: str = Date(moment.year, moment.month, moment.day).cell(style.date_parts)
                has_time = bool(moment.hour or moment.minute)
            else:
                text, has_time = shown(float(value), style, self.workbook.calendar), not float(value).is_integer()
        except (ValueError, OverflowError):  # a program has written text and not said so
            return as_text(value)
        if has_time and isinstance(text, Day):
            self.grid.remark(TIME_OF_DAY, row, column, text)
        return text


def _relations(package: Package, part: str) -> dict[str, _Relation]:
    """By their ids. A target is a part of the package, or a web address."""
    folder, name = posixpath.split(part)
    relations = {}
    for element in package.elements(posixpath.join(folder, "_rels", f"{name}.rels"), "Relationship"):
        target = element.get("Target", "")
        if element.get("TargetMode") != "External":
            target = posixpath.normpath(posixpath.join("/", folder, target.replace("\\", "/"))).lstrip("/").lower()
        relations[element.get("Id", "?")] = _Relation(element.get("Type", "").rpartition("/")[2], target)
    return relations


def _part_of(kind: str, relations: dict[str, _Relation]) -> str:
    return next((relation.target for relation in relations.values() if relation.kind == kind), "")


def _relation_id(element: etree._Element) -> str:
    return next((value for name, value in element.items() if name.endswith("}id")), "")


def _name(element: etree._Element | None) -> str:
    return "" if element is None else str(element.tag).rpartition("}")[2]


def _text(element: etree._Element) -> str:
    """Of one piece or of several styled ones, without the hints for pronouncing Japanese."""
    if len(element) == 1 and _name(element[0]) == "t":
        return _unescaped(element[0].text or "")
    return _unescaped("".join(piece.text or "" for piece in element.iter("{*}t") if _name(piece.getparent()) != "rPh"))


def _is_struck(element: etree._Element) -> bool:
    return any(strike.get("val", "1") in _TRUE for strike in element.iter("{*}strike"))


def _unescaped(text: str) -> str:
    return as_text(_ESCAPED.sub(lambda code: chr(int(code[1], 16)), text) if "_x" in text else text)


def _corners(element: etree._Element) -> list[tuple[int, int]]:
    """The row and column of the cell that it refers to, or of both ends of the range."""
    return [(int(row), _column(letters)) for letters, row in _ADDRESS.findall(element.get("ref", ""))]


@cache
def _column(letters: str) -> int:
    if not _ADDRESS.fullmatch(f"{letters}1"):
        raise damaged()
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(letters.strip("$").upper()[::-1])) - 1
