"""Writes rows in each of the formats that can be read again. Every cell stays text."""

import zipfile
from collections.abc import Sequence
from itertools import chain
from typing import IO

from lxml import etree

from core.spreadsheets.writing import CONTENT_TYPES, Rows, add_worksheet, escaped, new_workbook, write_delimited
from core.text.folding import clean_characters

OFFICE, TABLE, TEXT = (f"{{urn:oasis:names:tc:opendocument:xmlns:{name}:1.0}}" for name in ("office", "table", "text"))
_MANIFEST = "{urn:oasis:names:tc:opendocument:xmlns:manifest:1.0}"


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
                                for line in clean_characters(escaped(cell)).splitlines():
                                    with xml.element(f"{TEXT}p"):
                                        xml.write(line)
