"""Writes rows in each of the formats that can be read again."""

import zipfile
from collections.abc import Sequence
from itertools import chain
from typing import IO, Any

from lxml import etree

from core.spreadsheets.opendocument import MANIFEST, OFFICE, TABLE, TEXT
from core.spreadsheets.writing import CONTENT_TYPES, Cell, Rows, add_worksheet, escaped, new_workbook, write_delimited
from core.text.folding import clean_characters


def write_sheet(
    file: IO[bytes], kind: str, header: Sequence[str], rows: Rows, *, separator: str = ",", mark: bool = True
) -> None:
    """`kind` is a key of `CONTENT_TYPES`."""
    if kind == "xlsx":
        with new_workbook(file) as workbook:
            add_worksheet(workbook, None, header, rows)
    elif kind == "ods":
        _write_opendocument(file, chain([header], rows))
    else:
        write_delimited(file, header, rows, separator="\t" if kind == "tsv" else separator, mark=mark)


def _write_opendocument(file: IO[bytes], rows: Rows) -> None:
    manifest = etree.Element(f"{MANIFEST}manifest", {f"{MANIFEST}version": "1.2"}, {"manifest": MANIFEST[1:-1]})
    for path, kind in (("/", CONTENT_TYPES["ods"]), ("content.xml", "text/xml")):
        about = {f"{MANIFEST}full-path": path, f"{MANIFEST}media-type": kind}
        etree.SubElement(manifest, f"{MANIFEST}file-entry", about)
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
                            _write_cell(xml, cell)


def _write_cell(xml: Any, cell: Cell) -> None:
    if isinstance(cell, str):
        about = {f"{OFFICE}value-type": "string"} if cell else {}
    else:
        about = {f"{OFFICE}value-type": "float", f"{OFFICE}value": str(cell)}
    with xml.element(f"{TABLE}table-cell", about):
        for line in clean_characters(escaped(str(cell))).splitlines():
            with xml.element(f"{TEXT}p"):
                xml.write(line)
