"""Tells what a file is, and what to do with one that cannot be read as a document."""

import io
import re
from enum import Enum, auto
from zipfile import ZipFile

from django.utils.translation import gettext as _

from core.errors import Refused
from exports.formats.documents.limits import damaged, protected
from exports.formats.documents.word_processing.package import BROKEN_ARCHIVE


class Kind(Enum):
    PDF = auto()
    DOCX = auto()
    ODT = auto()
    OTHER_DOCUMENT = auto()
    """Of an old or another word processor."""
    SPREADSHEET = auto()
    PICTURE = auto()
    MARKUP = auto()
    PROTECTED = auto()
    DAMAGED = auto()
    UNKNOWN = auto()
    """It may be text."""


_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_STREAMS = {"EncryptedPackage": Kind.PROTECTED, "WordDocument": Kind.OTHER_DOCUMENT, "Workbook": Kind.SPREADSHEET}
_OPENINGS = {
    Kind.PDF: rb"(?:[^%]{0,1000}\n)?\W{0,9}%PDF-\d",
    Kind.OTHER_DOCUMENT: rb"\s*\{\\rtf|\xffWPC|\x31\xbe\x00|\xdb\xa5|.{0,300}progid=.Word",
    Kind.PICTURE: rb"\xff\xd8\xff|\x89PNG|II\*\x00|MM\x00\*|GIF8[79]a",
    Kind.MARKUP: rb"(?i)(?:\xef\xbb\xbf)?\s*<(?:\?xml|!doctype|html|ead)",
}


def kind_of(content: bytes) -> Kind:
    if content.startswith(b"PK\x03\x04"):
        return _zipped_kind(content)
    if content.startswith(_OLD_OFFICE):
        # The names of the streams stand in the file's directory. A Word file may hold a workbook, and the reverse.
        found = {content.find(f"{name}\0".encode("utf-16-le")): kind for name, kind in _STREAMS.items()}
        found.pop(-1, None)
        return found[min(found)] if found else Kind.DAMAGED
    return next(
        (kind for kind, opening in _OPENINGS.items() if re.match(opening, content[:1100], re.DOTALL)), Kind.UNKNOWN
    )


def _zipped_kind(content: bytes) -> Kind:
    try:
        with ZipFile(io.BytesIO(content)) as archive:
            names = {name.replace("\\", "/").lower() for name in archive.namelist()}
            media_type = archive.open("mimetype").read(100) if "mimetype" in archive.namelist() else b""
    except BROKEN_ARCHIVE:
        return Kind.DAMAGED
    folders = {name.partition("/")[0] for name in names}
    if "word" in folders:
        return Kind.DOCX
    if b"opendocument.text" in media_type:
        return Kind.ODT
    if "xl" in folders or "content.xml" in names:
        return Kind.SPREADSHEET
    return Kind.OTHER_DOCUMENT if "index/document.iwa" in names else Kind.DAMAGED


def refusal_of(kind: Kind) -> Refused:
    match kind:
        case Kind.OTHER_DOCUMENT:
            message = _(
                "This format of a word processor, such as an old .doc or .rtf, cannot be read. "
                "Open the file in Word or LibreOffice, and save it as DOCX or ODT."
            )
        case Kind.SPREADSHEET:
            message = _("This is a spreadsheet. Read it with the import of tables.")
        case Kind.PICTURE:
            message = _(
                "This is a picture. To attach scans, open their unit or collection and choose “Add → Add files”. "
                "If it shows a list, have its text recognised (OCR), and upload the result as PDF or DOCX."
            )
        case Kind.MARKUP:
            message = _("This is XML or a web page. Read EAD with the import of EAD; of anything else, paste the text.")
        case Kind.PROTECTED:
            return protected()
        case _other:
            return damaged()
    return Refused(message)
