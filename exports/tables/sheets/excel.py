"""XLSX and XLS. Calamine reads the values; of an XLSX the number formats are read too, since 1.10 is not 1.1."""

import datetime
import posixpath
import re
import subprocess
import sys
from collections.abc import Iterator
from typing import Any
from zipfile import ZipFile

import orjson
from django.utils.translation import gettext as _
from lxml import etree

from core.errors import Refused
from exports.tables.sheets import excel_process
from exports.tables.sheets.sheet import MOST_CELLS, MOST_COLUMNS, Number, Sheet, as_text, damaged, day_cell, too_large

_PATIENCE = 300
_BUILT_IN = {"2": "0.00", "16": "d-mmm", "17": "mmm-yy"}
_DECORATION = re.compile(r'"[^"]*"|\[[^\]]*\]|\\.|;.*')
_PADDED = re.compile(r'(?:"([^"]*)"|((?:\\.)+))?(?:\\? )?(0+)(?:\.(0+))?')
_ADDRESS = re.compile(r"([A-Z]{1,3})(\d{1,7})")


def read_excel(content: bytes, archive: ZipFile | None) -> list[Sheet]:
    command = [sys.executable, "-P", excel_process.__file__, str(MOST_CELLS)]
    try:
        process = subprocess.run(command, input=content, capture_output=True, timeout=_PATIENCE)
    except subprocess.TimeoutExpired as error:
        raise damaged() from error
    if process.returncode == excel_process.LOCKED:
        raise Refused(_("The file is protected by a password. Save it without one."))
    if process.returncode:
        is_large = process.returncode == excel_process.TOO_LARGE or b"Cell limit exceeded" in process.stderr
        raise too_large() if is_large and archive else damaged()
    parts, formats = (_sheet_parts(archive), _formats(archive)) if archive else ({}, {})
    sheets = []
    for name, is_hidden, values, merged in map(orjson.loads, process.stdout.splitlines()):
        rows = [[as_text(value) if isinstance(value, str) else _cell(value) for value in row] for row in values]
        if archive and name in parts:
            _apply_formats(rows, values, _special_cells(archive, parts[name], formats))
        sheets.append(sheet := Sheet(name, is_hidden=is_hidden))
        wide = _fill_merged(rows, merged)
        for index, cells in enumerate(rows):
            sheet.add(index + 1, cells, is_merged=index in wide)
    return sheets


def _cell(value: Any, code: str = "") -> str:
    if isinstance(value, list):
        letters = _DECORATION.sub("", code).lower()
        return day_cell(datetime.date(*value), "".join(letter for letter in "dmy" if letter in letters))
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if value is None:
        return ""
    if padded := _PADDED.fullmatch(code):
        decimals = len(padded[4] or "")
        text = f"{value:0{len(padded[3]) + decimals + bool(decimals)}.{decimals}f}"
        if float(text) == value:
            return f"{code[: padded.start(3)]}{text}".replace('"', "").replace("\\", "")
    return Number(int(value) if value == int(value) and abs(value) < 1e17 else f"{value:.15g}")


def _fill_merged(rows: list[list[str]], merged: list[list[list[int]]]) -> set[int]:
    """A cell merged downwards counts for each of its rows. Gives the rows with a cell merged across."""
    wide, budget = set(), MOST_CELLS
    for (top, left), (bottom, right) in merged:
        if top < len(rows) and left < len(rows[top]) and rows[top][left]:
            if right > left:
                wide.add(top)
            if (budget := budget - min(bottom, len(rows)) + top) < 0:
                raise too_large()
            for row in rows[top + 1 : bottom + 1]:
                row[left] = row[left] or rows[top][left]
    return wide


def _apply_formats(rows: list[list[str]], values: list[list[Any]], cells: Iterator[tuple[int, int, str, str]]) -> None:
    for row, column, code, fallback in cells:
        if fallback and column < MOST_COLUMNS:
            rows += ([] for _missing in range(row + 1 - len(rows)))
            rows[row] += [""] * (column + 1 - len(rows[row]))
            rows[row][column] = rows[row][column] or fallback
        elif row < len(values) and column < len(values[row]) and not isinstance(values[row][column], str):
            rows[row][column] = _cell(values[row][column], code)


def _special_cells(archive: ZipFile, part: str, formats: dict[str, str]) -> Iterator[tuple[int, int, str, str]]:
    """Row, column and format of the cells whose format matters; or, where a formula has no result, its text."""
    if not formats and not _has_formulas(archive, part):
        return
    with archive.open(part) as file:
        for _event, row in etree.iterparse(file, tag="{*}row", resolve_entities=False):
            for cell in row:
                code, fallback = formats.get(cell.get("s", ""), ""), ""
                if cell.get("t") == "e" or (len(cell) and cell.get("t") != "str" and not cell.findtext("{*}v")):
                    fallback = f"={formula}" if (formula := cell.findtext("{*}f")) else cell.findtext("{*}v") or ""
                if (code or fallback) and (address := _ADDRESS.fullmatch(cell.get("r", ""))):
                    column = sum((ord(letter) - 64) * 26**power for power, letter in enumerate(address[1][::-1]))
                    yield max(int(address[2]) - 1, 0), column - 1, code, fallback
            row.clear()


def _has_formulas(archive: ZipFile, part: str) -> bool:
    with archive.open(part) as file:
        last = b""
        while block := file.read(1 << 22):
            if b"f>" in last + block or b't="e"' in last + block:
                return True
            last = block[-5:]
    return False


def _xml(archive: ZipFile, part: str) -> etree._Element:
    content = archive.read(part) if part in archive.namelist() else b"<none/>"
    return etree.fromstring(content, etree.XMLParser(resolve_entities=False))


def _sheet_parts(archive: ZipFile) -> dict[str, str]:
    targets = {link.get("Id"): link.get("Target", "") for link in _xml(archive, "xl/_rels/workbook.xml.rels")}
    return {
        sheet.get("name", ""): posixpath.normpath(posixpath.join("/xl", targets[value]))[1:]
        for sheet in _xml(archive, "xl/workbook.xml").iter("{*}sheet")
        for name, value in sheet.items()
        if name.endswith("}id") and value in targets
    }


def _formats(archive: ZipFile) -> dict[str, str]:
    """By the number of their style, the formats that pad a number or hide a part of a date."""
    styles = _xml(archive, "xl/styles.xml")
    codes = _BUILT_IN | {f.get("numFmtId", ""): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/*")}
    used = (codes.get(style.get("numFmtId", ""), "") for style in styles.iterfind("{*}cellXfs/*"))
    return {str(number): code for number, code in enumerate(used) if _matters(code)}


def _matters(code: str) -> bool:
    letters = set(_DECORATION.sub("", code).lower())
    return len(code) < 60 and bool(_PADDED.fullmatch(code) or len(letters & {"d", "y"}) == 1)
