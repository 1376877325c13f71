"""Reads what calamine does not tell of an XLSX file: number formats, formulas without a result, and early dates."""

import datetime
import posixpath
import re
from collections.abc import Iterator
from typing import NamedTuple
from zipfile import ZipFile

from lxml import etree

from exports.formats.spreadsheet.days import Date, as_calc_shows

PADDED = re.compile(r'(?:"([^"]*)"|((?:\\.)+))?(?:\\? )?(0+)(?:\.(0+))?')
"""A format such as `0.00`, `000` or `"NL "0`."""

_BUILT_IN = {"2": "0.00", "14": "d-m-yy", "15": "d-mmm-yy", "16": "d-mmm", "17": "mmm-yy", "22": "d-m-yy h"}
_DECORATION = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.|;.*')
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")
_MARCH_1900 = 61
"""From this count of days on, Calc and Excel agree. Excel believes in 29 February 1900."""


class SpecialCell(NamedTuple):
    row: int
    column: int
    format: str
    fallback: str
    """A formula that has no result, or an error."""
    early_date: Date | None


def date_parts(code: str) -> str:
    """Which of `dmy` a format shows. Without a day or a year, `m` means minutes."""
    letters = _DECORATION.sub("", code).lower()
    return "".join(letter for letter in "dmy" if letter in letters) if "d" in letters or "y" in letters else ""


class Xlsx:
    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        workbook, styles = self._xml("xl/workbook.xml"), self._xml("xl/styles.xml")
        targets = {link.get("Id"): link.get("Target", "") for link in self._xml("xl/_rels/workbook.xml.rels")}
        self.parts = {
            sheet.get("name", ""): posixpath.normpath(posixpath.join("/xl", targets[value]))[1:]
            for sheet in workbook.iter("{*}sheet")
            for name, value in sheet.items()
            if name.endswith("}id") and value in targets
        }
        codes = _BUILT_IN | {f.get("numFmtId", ""): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/*")}
        used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/*"))
        self.formats = {str(number): code for number, code in enumerate(used) if len(code) < 60}
        """By the number of their style."""
        self.is_from_calc = workbook.find("{*}fileVersion[@appName='Calc']") is not None
        self.is_1904 = any(part.get("date1904") in ("1", "true") for part in workbook.iter("{*}workbookPr"))

    def special_cells(self, sheet: str, *, with_dates: bool) -> Iterator[SpecialCell]:
        """Most sheets have none, and are not read a second time."""
        formats = {s: code for s, code in self.formats.items() if _alters(code) or (with_dates and date_parts(code))}
        if sheet not in self.parts or not (formats or self._has_formulas(self.parts[sheet])):
            return
        with self.archive.open(self.parts[sheet]) as file:
            for _event, row in etree.iterparse(file, tag="{*}row", resolve_entities=False):
                for cell in row:
                    code, fallback = formats.get(cell.get("s", ""), ""), ""
                    if cell.get("t") == "e" or (len(cell) and cell.get("t") != "str" and not cell.findtext("{*}v")):
                        fallback = f"={formula}" if (formula := cell.findtext("{*}f")) else cell.findtext("{*}v") or ""
                    if (code or fallback) and (address := _ADDRESS.fullmatch(cell.get("r", ""))):
                        column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(address[1][::-1]))
                        date = self._early_date(cell) if with_dates and date_parts(code) else None
                        yield SpecialCell(max(int(address[2]) - 1, 0), column - 1, code, fallback, date)
                row.clear()

    def _early_date(self, cell: etree._Element) -> Date | None:
        if cell.get("t", "n") != "n" or not (value := cell.findtext("{*}v")):
            return None
        if (days := float(value) // 1) >= (_MARCH_1900 if self.is_from_calc else 0):
            return None
        start = datetime.date(1904, 1, 1) if self.is_1904 else datetime.date(1899, 12, 30)
        return as_calc_shows(start + datetime.timedelta(days))

    def _has_formulas(self, part: str) -> bool:
        with self.archive.open(part) as file:
            last = b""
            while block := file.read(1 << 22):
                if b"f>" in last + block or b't="e"' in last + block:
                    return True
                last = block[-5:]
        return False

    def _xml(self, part: str) -> etree._Element:
        content = self.archive.read(part) if part in self.archive.namelist() else b"<none/>"
        return etree.fromstring(content, etree.XMLParser(resolve_entities=False))


def _alters(code: str) -> bool:
    """It pads a number, or hides a part of a date."""
    return bool(PADDED.fullmatch(code)) or date_parts(code) not in ("", "dmy", "dy")
