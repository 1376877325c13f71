"""Tells which import an uploaded file is for. Its name counts only where its content leaves that open."""

import re
from enum import StrEnum
from pathlib import PurePath
from typing import Any
from zipfile import ZipFile

from django.core.files import File

from exports.formats.documents import limits as document_limits
from exports.formats.documents.kinds import Kind, kind_of, refusal_of
from exports.formats.documents.word_processing.package import BROKEN_ARCHIVE
from exports.formats.spreadsheet import reading as spreadsheets
from exports.formats.spreadsheet.sheet import damaged


class Content(StrEnum):
    """A job stores the value."""

    FINDING_AIDS = "ead"
    """Also any other XML or ZIP, since that import says best what is wrong with it."""
    RECORDS = "records"
    TABLE = "table"
    DOCUMENT = "document"


_HEAD, _MEMBERS_LOOKED_AT = 65_536, 20
_TELLING_TAG = re.compile(rb"<(?:\w+:)?(ead|eac-cpf|eac|leader)[\s>]")
_ISO_2709 = re.compile(rb"\s*\d{5}[a-z]{2}.{13}45")
_OFFICE_PARTS = {"[Content_Types].xml", "mimetype"}


def content_of(file: "File[Any]") -> Content:
    """Refuses what no import reads, and says what to do with it."""
    suffix, head = PurePath(file.name or "").suffix.lower(), _read(file, _HEAD)
    if head.startswith(b"PK"):
        if packed := _packed_content(file, suffix):
            return packed
    elif (kind := kind_of(head)) is Kind.MARKUP:
        return _xml_content(head)
    elif kind is Kind.UNKNOWN:
        if suffix == ".mrc" or _ISO_2709.match(head):
            return Content.RECORDS
        if suffix in (".xml", ".ead", ".zip") or head.lstrip().startswith(b"<"):
            return _xml_content(head)
        if suffix in (".csv", ".tsv"):
            spreadsheets.check_size(file.size)
            return Content.TABLE
    return _office_content(file, suffix)


def _office_content(file: "File[Any]", suffix: str) -> Content:
    is_named_as_table = suffix.startswith((".xl", ".ods"))
    (spreadsheets if is_named_as_table else document_limits).check_size(file.size)
    match kind_of(_read(file)):
        case Kind.SPREADSHEET:
            return Content.TABLE
        case Kind.UNKNOWN if is_named_as_table:  # some programs export text under such a name
            return Content.TABLE
        case Kind.DAMAGED if is_named_as_table:
            raise damaged()
        case Kind.PDF | Kind.DOCX | Kind.ODT | Kind.UNKNOWN:
            return Content.DOCUMENT
        case kind:
            raise refusal_of(kind)


def _packed_content(file: "File[Any]", suffix: str) -> Content | None:
    """None for an office file, which is a ZIP too."""
    try:
        with ZipFile(file) as archive:
            if not _OFFICE_PARTS.isdisjoint(archive.namelist()):
                return None
            paths = ((name, PurePath(name)) for name in archive.namelist())
            names = [name for name, path in paths if path.suffix.lower() == ".xml" and not path.name.startswith(".")]
            found = {_xml_content(archive.open(name).read(_HEAD)) for name in names[:_MEMBERS_LOOKED_AT]}
    except BROKEN_ARCHIVE:
        return Content.FINDING_AIDS if suffix == ".zip" else None
    return Content.RECORDS if found == {Content.RECORDS} else Content.FINDING_AIDS


def _xml_content(head: bytes) -> Content:
    tag = _TELLING_TAG.search(head.replace(b"\0", b""))
    return Content.RECORDS if tag and tag[1] != b"ead" else Content.FINDING_AIDS


def _read(file: "File[Any]", size: int = -1) -> bytes:
    file.seek(0)
    content: bytes = file.read(size)
    return content
