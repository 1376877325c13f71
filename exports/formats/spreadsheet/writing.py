"""Writes rows as a file in which every cell stays text: nothing becomes a formula, a number or a date."""

import csv
import io
import zipfile
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import IO

import xlsxwriter
from lxml import etree

from core.text.folding import clean_characters
from exports.formats.spreadsheet.opendocument import OFFICE, TABLE, TEXT
from exports.formats.spreadsheet.sheet import CUT_SHORT, GUARDED

CONTENT_TYPES = {
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "ods": "application/vnd.oasis.opendocument.spreadsheet",
    "csv": "text/csv; charset=utf-8",
    "tsv": "text/tab-separated-values; charset=utf-8",
}
_LONGEST_EXCEL_CELL = 32_767
_MANIFEST = "{urn:oasis:names:tc:opendocument:xmlns:manifest:1.0}"

Rows = Iterable[Sequence[str]]


def write_sheet(
    file: IO[bytes], kind: str, header: Sequence[str], rows: Rows, *, separator: str = ",", mark: bool = True
) -> None:
    """`kind` is a key of `CONTENT_TYPES`. `mark` starts a text file with the byte order mark that Excel needs."""
    if kind == "xlsx":
        with new_workbook(file) as workbook:
            add_worksheet(workbook, None, header, rows)
    elif kind == "ods":
        _write_opendocument(file, chain([header], rows))
    else:
        text = io.TextIOWrapper(file, "utf-8-sig" if mark else "utf-8", newline="")
        writer = csv.writer(text, delimiter="\t" if kind == "tsv" else separator, quoting=csv.QUOTE_ALL)
        for row in chain([header], rows):
            writer.writerow([f"'{cell}" if GUARDED.match(f"'{cell.lstrip()}") else cell for cell in row])
        text.detach()


def new_workbook(file: IO[bytes]) -> xlsxwriter.Workbook:
    return xlsxwriter.Workbook(file, {"use_zip64": True})


def add_worksheet(
    workbook: xlsxwriter.Workbook, name: str | None, header: Sequence[str], rows: Rows
) -> xlsxwriter.worksheet.Worksheet:
    """Whole columns are formatted as text, so that what is typed into them later stays as typed too."""
    sheet = workbook.add_worksheet(name)
    text = workbook.add_format({"num_format": "@", "valign": "top", "text_wrap": True})
    bold = workbook.add_format({"num_format": "@", "bold": True, "bg_color": "#F5F4F0", "bottom": 1})
    widths = [len(cell) for cell in header]
    for number, row in enumerate(chain([header], rows)):
        for column, cell in enumerate(row):
            if not cell:
                continue
            widths[column] = max(widths[column], len(cell))
            if len(cell := _escaped(cell)) > _LONGEST_EXCEL_CELL:
                cell = cell[: _LONGEST_EXCEL_CELL - len(CUT_SHORT)] + CUT_SHORT
            if cell.startswith("<r>") and cell.endswith("</r>"):  # the library would take it for its own markup
                sheet.write_rich_string(number, column, cell[0], cell[1], cell[2:], text)
            else:
                sheet.write_string(number, column, cell, text if number else bold)
    for column, width in enumerate(widths):
        sheet.set_column(column, column, min(max(width + 2, 14), 60), text)
    sheet.freeze_panes(1, 0)
    return sheet


def _escaped(cell: str) -> str:
    return f"'{cell}" if GUARDED.match(cell) else cell


def _write_opendocument(file: IO[bytes], rows: Rows) -> None:
    manifest = etree.Element(f"{_MANIFEST}manifest", {f"{_MANIFEST}version": "1.2"}, {"manifest": _MANIFEST[1:-1]})
    for path, kind in (("/", CONTENT_TYPES["ods"]), ("content.xml", "text/xml")):
        about = {f"{_MANIFEST}full-path": path, f"{_MANIFEST}media-type": kind}
        etree.SubElement(manifest, f"{_MANIFEST}file-entry", about)
    prefixes = {"office": OFFICE[1:-1], "table": TABLE[1:-1], "text": TEXT[1:-1]}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", CONTENT_TYPES["ods"], zipfile.ZIP_STORED)
        archive.writestr("META-INF/manifest.xml", etree.tostring(manifest, xml_declaration=True, encoding="UTF-8"))
        with archive.open("content.xml", "w") as content, etree.xmlfile(content, encoding="UTF-8") as xml:
            xml.write_declaration()
            with (
                xml.element(f"{OFFICE}document-content", {f"{OFFICE}version": "1.2"}, prefixes),
                xml.element(f"{OFFICE}body"),
                xml.element(f"{OFFICE}spreadsheet"),
                xml.element(f"{TABLE}table", {f"{TABLE}name": "Konvolut"}),
            ):
                with xml.element(f"{TABLE}table-column"):
                    pass
                for row in rows:
                    with xml.element(f"{TABLE}table-row"):
                        for cell in row:
                            with xml.element(f"{TABLE}table-cell", {f"{OFFICE}value-type": "string"} if cell else {}):
                                for line in clean_characters(_escaped(cell)).splitlines():
                                    with xml.element(f"{TEXT}p"):
                                        xml.write(line)
